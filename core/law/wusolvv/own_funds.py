"""KWG § 51a(6) to (9): the liable capital, as far as the institution states it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from core.basics.exact import round_half_up, to_cents
from core.basics.language import Phrase
from core.engine.treatments import Step
from core.events.institution import OwnFunds
from core.law.wusolvv.form import FORM

TAXABLE_RESERVES_PCT = 45  # KWG § 51a(7)

FIELD_BY_ROW = {
    "0010": "member_capital",
    "0020": "reserves",
    "0030": "taxable_reserves",
    "0040": "departing_members",
    "0050": "allocated_profit",
    "0060": "balance_sheet_loss",
    "0070": "intangibles",
    "0080": "correction",
    "0100": "interim_profit",
    "0110": "interim_loss",
    "0130": "third_party_capital",
}

_LABELS = {row.number: row.label_de for row in FORM}


def own_funds_steps(funds: OwnFunds) -> Iterator[Step]:
    """Reserves that will still be taxed count at 45 %, and 0020 includes them."""
    for row, field in FIELD_BY_ROW.items():
        stated, reason = (
            Fraction(to_cents(getattr(funds, field))),
            Phrase("{field} as stated", field=Phrase.worded(field, _LABELS[row])),
        )
        if field == "taxable_reserves":
            yield from (
                Step(each, stated, TAXABLE_RESERVES_PCT, "KWG § 51a(7)", reason) for each in ("0020", row)
            )
        else:
            yield Step(row, stated, 100, "KWG § 51a", reason)


def own_funds_rows(funds: OwnFunds) -> dict[str, int]:
    """In cents."""
    return dict(_rows(funds))


@lru_cache(maxsize=256)
def _rows(funds: OwnFunds) -> dict[str, int]:
    steps = list(own_funds_steps(funds))
    return {row: round_half_up(sum(step.cents for step in steps if step.row == row)) for row in FIELD_BY_ROW}
