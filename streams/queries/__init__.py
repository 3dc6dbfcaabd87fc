"""Answers that need the store."""
