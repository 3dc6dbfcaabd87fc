"""Each entity's status between closes."""
