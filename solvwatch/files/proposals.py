"""Proposed events and scenarios, as a user writes them."""

import datetime as dt
import json
from decimal import Decimal
from typing import Annotated

from pydantic import Field, TypeAdapter, ValidationError

from core.answers.outlook.stress import Scenario
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.basics.language.complaints import complaint
from core.events import Event, Intake, event_from
from core.events.parsing import read_fields

MAX_PROPOSED_EVENTS = 10_000
_SCENARIOS: TypeAdapter[list[Scenario]] = TypeAdapter(
    Annotated[list[Scenario], Field(min_length=1, max_length=50)]
)


def read_proposal(body: bytes, entity: str, now: dt.datetime) -> list[Event]:
    """JSON Lines, or one indented event. `event_id`, `entity` and `at` may be left out."""
    lines = [(number, line) for number, line in enumerate(body.split(b"\n"), 1) if line.strip()]
    if not 0 < len(lines) <= MAX_PROPOSED_EVENTS:
        raise Refused(
            Phrase(
                "propose between 1 and {max_proposed_events:,} events, one JSON object a line",
                max_proposed_events=MAX_PROPOSED_EVENTS,
            )
        )
    if lines[0][1].strip() == b"{":
        lines = [(lines[0][0], body)]
    events, intake = [], Intake()
    for number, line in lines:
        try:
            # A microsecond apart, so that a proposed settlement moves a position proposed before it.
            at = now + dt.timedelta(microseconds=number)
            event = event_from(
                {"event_id": f"proposed-{number}", "entity": entity, "at": at} | read_fields(line)
            )
            if event.entity != entity:
                raise Refused(
                    Phrase(
                        "entity: the event is of {entity!r}, not of {entity_2!r}",
                        entity=event.entity,
                        entity_2=entity,
                    )
                )
            if intake.admit(event):
                events.append(event)
        except Refused as refusal:
            raise Refused(Phrase("line {number}: {refusal}", number=number, refusal=refusal)) from None
    return events


def read_scenarios(body: bytes) -> list[Scenario]:
    """A JSON list."""
    try:
        return _SCENARIOS.validate_python(json.loads(body, parse_float=Decimal))
    except ValidationError as invalid:
        faults = (
            f"{'.'.join(map(str, fault['loc'])) or 'scenarios'}: " + complaint(fault)
            for fault in invalid.errors()[:8]
        )
        raise Refused(Phrase.joined("; ", faults)) from None
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise Refused(Phrase("the scenarios are not JSON: {error}", error=error)) from None
