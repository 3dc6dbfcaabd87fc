"""The version of the calculation. It is the number of the release that first calculated this way."""

FIRST_RULES = "0.1.0"
"""Of a close that records none."""

RULES = "0.2.0"
"""Raise it with any change to a figure, a status or a finding's code or subject. Wording does not count."""
