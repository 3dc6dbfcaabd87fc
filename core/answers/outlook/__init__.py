"""Before the breach: what-if, headroom, stress, the forecast, and why a figure moved."""
