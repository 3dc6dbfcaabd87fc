"""What a list's row implies beyond its cells: an id of its own, a debtor, a term."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.events.fields import MAX_ID_LENGTH
from solvwatch.files.common.times import read_date
from solvwatch.files.tables.list_forms import CUSTODY, OPEN_ITEMS, ListForm
from solvwatch.files.tables.terms import end_of, is_on_demand, is_term, names_no_end, period

TENANTS = "mieter"
_LONGEST_ARREARS = 10_000
Fields = dict[str, Any]


class Ids:
    """An id stays the same from month to month, and no two rows share one."""

    def __init__(self, form: ListForm | None, title: Sequence[str], source: str | None) -> None:
        self._form = form
        depot = re.search(
            r"(?i)depot\W*(?:nr|nummer|konto)?\W*(\d{4,}(?![\d.])|\d{3,}[\d /-]+\d)", " ".join(title)
        )
        self._holder = depot[1] if depot else source or ""
        self._given: Counter[tuple[object, ...]] = Counter()

    def composed(self, fields: Fields, keys: Sequence[str]) -> str:
        dates = [f"{fields[name]:%d.%m.%Y}" for name in ("start_date", "maturity_date") if name in fields]
        described = [fields.get("name", ""), *dates]
        if self._form is OPEN_ITEMS:
            # A cell such as `10001 Erika Beispiel` holds a name beside the number.
            numbers = [word for key in keys for word in key.split() if re.search(r"\d", word)]
            parts = ["OP", *(numbers or dates)]
        elif self._form is CUSTODY:
            parts = [*([fields["instrument"]] if "instrument" in fields else described), *keys, self._holder]
        else:
            parts = [fields.get("counterparty", ""), *(keys or described)]
        return " ".join(" ".join(parts).split())[: MAX_ID_LENGTH - 10] or str(fields.get("kind", "row"))

    def unique(self, id: str, fields: Fields) -> str:
        key = (id, *map(fields.get, ("entity", "at", "revision")))
        self._given[key] += 1
        return id if self._given[key] == 1 else f"{id} #{self._given[key]}"


def add_term(fields: Fields, text: str, header: str) -> None:
    """From a column `Laufzeit`: an end, a span of dates, or a length."""
    if "maturity_date" in fields or names_no_end(text):
        return
    with suppress(Refused):
        dates = [read_date(date, True) for date in re.findall(r"\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.\d{2,4}", text)]
        if len(dates) == 2:
            fields.setdefault("start_date", dates[0])
        if dates and not re.match(r"(?i)ab|seit|vo[mn](?!.*(bis|-))", text):
            fields["maturity_date"] = dates[-1]
            return
    if (length := period(text, header)) and "start_date" in fields:
        fields["maturity_date"] = end_of(fields["start_date"], *length)
    elif fields.get("kind") == "deposit":
        fields.setdefault("on_demand", False)


def mark_term_deposit(fields: Fields, *wordings: Sequence[str]) -> None:
    """The first of the wordings that says anything decides. A maturity says it already."""
    if fields.get("kind") == "deposit" and fields.keys().isdisjoint(("maturity_date", "on_demand")):
        telling = next((texts for texts in wordings if is_term(*texts) or is_on_demand(*texts)), ())
        if is_term(*telling):
            fields["on_demand"] = False


def add_days_overdue(fields: Fields, days: Decimal) -> None:
    """Where the list counts days instead of giving the due date."""
    if days > 0 and "maturity_date" not in fields:
        today = fields["at"].astimezone(BERLIN).date()
        fields.setdefault("past_due_since", today - dt.timedelta(days=min(int(days), _LONGEST_ARREARS)))


def mark_arrears(fields: Fields, at: dt.datetime) -> None:
    """A tenant's credit is never overdue."""
    due = fields.get("maturity_date")
    if fields.get("amount", 0) <= 0 or fields.get("kind") == "liability":
        fields.pop("past_due_since", None)
    elif due and due < at.astimezone(BERLIN).date():
        fields.setdefault("past_due_since", due)
