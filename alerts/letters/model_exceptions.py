"""The size and the reason of an own model's exceptions, SolvV § 318(1)."""

from collections.abc import Iterator, Sequence

from alerts.basics import german
from alerts.basics.plain_text import one_line
from alerts.letters.parts import Figure
from core.engine.backtest import ModelException

PARAGRAPH = "§ 318 Absatz 1"
FINDING = (
    "Bei den Positionen unseres Risikomodells übersteigt der Wertverlust den potenziellen Risikobetrag, den "
    "es für eine Haltedauer von einem Arbeitstag ermittelt hat."
)
_LOSSES = {"hypothetical": "hypothetischer Wertverlust", "actual": "tatsächlicher Wertverlust"}
_SENTENCES = {"hypothetical": 3, "actual": 4}


def amendments(exceptions: Sequence[ModelException]) -> Iterator[str]:
    """About exceptions that an earlier close had."""
    for each in exceptions:
        which = (
            f"die Ausnahme vom {german.date(each.date)} nach {PARAGRAPH} Satz {_SENTENCES[each.change]} SolvV"
        )
        if each.state == "withdrawn":
            loss = f"{_LOSSES[each.change]} von {german.euros(each.loss)}"
            yield f"Nach berichtigten Daten besteht {which} ({loss}) nicht. Wir nehmen sie zurück."
        elif each.state == "altered":
            yield f"Die folgenden Angaben ersetzen unsere früheren über {which}."


def figures(exceptions: Sequence[ModelException]) -> Iterator[Figure]:
    for each in exceptions:
        yield Figure(
            f"Risikomodell, {german.date(each.date)}: {_LOSSES[each.change]}", german.euros(each.loss)
        )
        yield Figure("Potenzieller Risikobetrag für einen Arbeitstag", german.euros(each.limit))
        size = f"Größe der Ausnahme ({PARAGRAPH} Satz {_SENTENCES[each.change]})"
        yield Figure(size, german.euros(each.excess), is_total=True)


def reasons(exceptions: Sequence[ModelException]) -> Iterator[str]:
    for date, reason in {each.date: each.reason for each in exceptions}.items():
        subject = f"Grund der Ausnahme vom {german.date(date)}"
        if reason is None:
            yield f"Der {subject} ist in unseren Daten noch nicht vermerkt. Wir reichen ihn nach."
        else:
            yield f"{subject}: {one_line(reason)}"
