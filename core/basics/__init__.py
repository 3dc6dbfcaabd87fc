"""Exact arithmetic, dates, calendars and the two languages."""
