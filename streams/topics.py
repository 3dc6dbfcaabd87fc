EVENTS = "solvwatch.events"
REJECTS = "solvwatch.rejects"
ALERTS = "solvwatch.alerts"

# For a topic that does not exist yet; one that does is used as it is.
PARTITIONS = {EVENTS: 4, REJECTS: 1, ALERTS: 1}

RECEIPT_HEADER = "solvwatch-receipt"
LOAD_HEADER = "solvwatch-load"
MARKER_HEADER = "solvwatch-marker"
