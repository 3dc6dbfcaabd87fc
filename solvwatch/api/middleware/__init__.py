"""The checks and conversions that lie around every route."""
