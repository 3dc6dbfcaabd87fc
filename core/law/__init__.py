"""The bodies of rules, one folder each, above what they have in common."""
