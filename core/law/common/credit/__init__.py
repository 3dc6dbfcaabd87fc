"""Credit risk: exposures, their classes and their weights."""
