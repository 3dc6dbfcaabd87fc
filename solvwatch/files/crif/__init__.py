"""CRIF files, which hold the trades for initial margin by the schedule."""
