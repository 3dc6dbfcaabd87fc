"""Whether the inputs are there, recent and plausible."""
