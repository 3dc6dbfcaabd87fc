"""The fields and event types that only the bank regime reads. Each topic adds to the common events."""
