"""A line of the list of duties, in plain words."""

from decimal import Decimal

from alerts.basics.duties import NOT_OWED, Duty, DutyState
from alerts.basics.messages import FilingRecord
from alerts.policy.filing import SHORT_NAMES
from core.basics.dates import BERLIN
from core.basics.language import Phrase
from solvwatch.cli.answers.filings import WAYS
from solvwatch.cli.basics.output import number, say

_CHANGES_SHOWN = 5
_STATES = {
    DutyState.OVERDUE: (Phrase("OVERDUE"), "red"),
    DutyState.RESTATED: (Phrase("RESTATED SINCE FILING"), "yellow"),
    DutyState.DUE: (Phrase("DUE"), "yellow"),
    DutyState.UPCOMING: (Phrase("Upcoming"), None),
    DutyState.FILED: (Phrase("Filed"), "green"),
    DutyState.NOT_OWED: (Phrase("Not owed"), None),
}


def say_duty(duty: Duty) -> None:
    state, colour = _STATES[duty.state]
    due = Phrase("due by {date}", date=duty.due) if duty.due else Phrase("due without delay")
    say(
        Phrase(
            "{state}: {title}, as of {date}, {due}", state=state, title=duty.title, date=duty.date, due=due
        ),
        colour,
    )
    say(f"  {duty.id}")
    for authority in duty.authorities:
        start, filing = f"  {SHORT_NAMES[authority]}: ", dict(duty.filed)[authority.value]
        for each in [*filing.earlier, filing] if filing else []:
            say(start + _filed(each))
        if not filing and len(duty.authorities) > 1:
            say(start + Phrase("no filing is recorded"))
    if duty.note:
        say("  " + duty.note)
    for change in duty.changes[:_CHANGES_SHOWN]:
        say(f"    {change.field}: " + _figure(change.before) + " → " + _figure(change.after))
    if (more := len(duty.changes) - _CHANGES_SHOWN) > 0:
        say("    " + Phrase("and {more} more figures", more=more))


def _filed(filing: FilingRecord) -> Phrase:
    day = filing.on or filing.at.astimezone(BERLIN).date()
    if filing.how == NOT_OWED:
        parts: list[str | None] = [Phrase("found not owed on {day}", day=day), filing.by]
    else:
        revision = Phrase("revision {revision}", revision=filing.revision) if filing.revision else None
        parts = [Phrase("filed on {day}", day=day), revision, WAYS.get(filing.how, filing.how), filing.by]
    return Phrase.joined(", ", filter(None, parts))


def _figure(text: str | None) -> str:
    return number(None if text is None else Decimal(text))
