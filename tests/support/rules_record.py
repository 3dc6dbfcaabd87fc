"""What each version of the rules makes of the cases and of the stored banks.

`python -m tests.support.rules_record` records the installed version. It never writes one again.
"""

import hashlib
import json
import sys
from pathlib import Path

from core.assessment.full import assess
from core.engine.rules_version import RULES
from core.events import parse_event
from tests.support.books import DAY
from tests.support.cases import NAMES, case_events, expected_closes
from tests.support.groups import GROUP
from tests.support.monitors import date
from tests.support.stored import BANK, bank_events

RECORD = Path(__file__).parents[1] / "releases" / "rules" / f"{RULES}.json"


def _digest(result):
    """Of what `verify` compares, which leaves out all wording."""
    compared = result.model_dump(mode="json", include={"regime", "status", "shortfall", "rows"})
    compared["tests"] = [(test.name, test.required, test.shortfall) for test in result.tests]
    for field in ("gaps", "warnings"):
        compared[field] = sorted({(each.subject, each.code or "") for each in getattr(result, field)})
    return hashlib.sha256(json.dumps(compared, sort_keys=True, default=str).encode()).hexdigest()[:16]


def _results():
    for name in NAMES:
        events, closes = case_events(name), expected_closes(name)
        for close in (closes[0], closes[-1]):
            yield name, assess(events, events[0].entity, date(close["date"]))
    banks = [parse_event(line) for line in bank_events().splitlines() if line]
    for entity in (BANK, GROUP):
        yield entity, assess(banks, entity, date(DAY))


def current():
    return {f"{name} {result.date}": _digest(result) for name, result in _results()}


if __name__ == "__main__":
    if RECORD.exists():
        sys.exit(f"Rules {RULES} are recorded. Raise RULES, or delete {RECORD} if they were never released.")
    RECORD.parent.mkdir(exist_ok=True)
    RECORD.write_text(json.dumps(current(), indent=1) + "\n")
