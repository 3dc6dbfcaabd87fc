from core.events import event_schema
from solvwatch.cli.basics.output import say_json


def schema() -> None:
    """Print the JSON Schema of an event."""
    say_json(event_schema())
