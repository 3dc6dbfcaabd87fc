"""Answers that several commands fetch, from files or the monitor, and show as text."""
