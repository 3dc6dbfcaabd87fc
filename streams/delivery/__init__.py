"""Notices and alerts on their way out."""
