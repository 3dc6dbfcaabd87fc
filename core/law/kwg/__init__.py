"""The thresholds of the KWG for a housing cooperative with a savings facility."""
