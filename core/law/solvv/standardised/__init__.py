"""The standardised approach to credit risk, SolvV §§ 24 to 54."""
