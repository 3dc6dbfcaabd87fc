"""Sealing, restating and verifying closes."""
