"""The yearly report for the board and the auditor (PrüfbV § 22)."""
