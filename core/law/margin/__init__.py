"""Margin for derivatives that are not centrally cleared, by the BCBS-IOSCO text of 2013."""
