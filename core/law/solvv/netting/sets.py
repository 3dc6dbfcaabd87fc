"""§§ 12, 206 to 210: which rows form a netting set, and whether it counts."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.index import distinct
from core.book.rows import Rows
from core.engine.day import Day
from core.engine.lines import Doubt, Gap
from core.engine.treatments import Weight
from core.events.bank.netting import Covers, NettingTerms
from core.law.netting.recognition import agreement_of, recognition


class NotNetted(Exception):
    """Why some rows stay gross."""

    def __init__(self, finding: Gap | Doubt) -> None:
        self.finding = finding


@dataclass(frozen=True)
class Net:
    cents: Fraction
    """In euros, unrounded."""
    paragraph: str
    reason: Phrase
    covered: tuple[tuple[Weight, Fraction], ...] = ()
    """§ 185: the parts beside `cents` that take the weight of their collateral."""


@dataclass(frozen=True)
class NettingSet:
    day: Day
    id: str
    about: str = "netting_agreement"
    findings: list[Gap | Doubt] = field(default_factory=list)

    @property
    def name(self) -> Phrase:
        return (Phrase("Derivative") if self.about == "trade" else Phrase("Netting set")) + f" {self.id}"

    @property
    def terms(self) -> NettingTerms | None:
        return None if self.about == "trade" else self.day.book.records.latest(NettingTerms, self.id)

    def finding(self, kind: type[Gap | Doubt], text: Phrase, code: str) -> Gap | Doubt:
        return kind(f"{self.about}:{self.id}", self.name + " " + text + ".", code)

    def note(self, kind: type[Gap | Doubt], text: Phrase, code: str) -> None:
        self.findings.append(self.finding(kind, text, code))

    def leaves_out(self, what: Phrase) -> None:
        self.note(Doubt, Phrase("leaves out {what}", what=what), "left_out_of_netting")

    def gross(self, kind: type[Gap | Doubt], why: Phrase, code: str) -> NotNetted:
        return NotNetted(self.finding(kind, Phrase("stays gross: {why}", why=why), code))

    def in_euros(self, cents: Fraction | int, currency: str) -> Fraction:
        finding = self.day.market.rate_finding(currency)
        if isinstance(finding, Gap):
            raise NotNetted(finding)
        if finding:
            self.findings.append(finding)
        return self.day.market.in_euros(cents, currency)

    def check(self, covered: Collection[Covers | None], what: Phrase) -> None:
        """§ 206, and that the agreement is of the kind that §§ 207 to 210 ask for these rows."""
        if not (found := recognition(self.day, self.id)).counts:
            raise self.gross(
                Doubt if agreement_of(self.day, self.id) else Gap,
                found.reason + " (§ 206)",
                "netting_not_recognised",
            )
        covers = self.terms.covers if self.terms else None
        if covers is None and covers not in covered:
            raise self.gross(
                Gap, Phrase("no netting_terms say that it covers {what}", what=what), "netting_input_missing"
            )
        if covers not in covered:
            why = Phrase(
                "leaves its {what} gross: it covers {covers} (§§ 207 to 210)", what=what, covers=covers
            )
            raise NotNetted(self.finding(Doubt, why, "left_out_of_netting"))

    def with_its_counterparty(self, rows: Rows) -> Mask:
        agreement = agreement_of(self.day, self.id)
        parties = self.day.book.names["counterparty"].known([agreement.counterparty] if agreement else [])
        return np.isin(rows.counterparty, parties)

    def check_one_approach(self, irb: Mask) -> None:
        if irb.any() and not irb.all():
            raise self.gross(
                Doubt,
                Phrase("it mixes the standardised and the internal ratings approach (§ 207(1))"),
                "netting_not_allowed",
            )


def sets_named_by(day: Day, rows: Rows) -> Iterator[tuple[NettingSet, Rows]]:
    """Each with all rows of the table that name it, whether or not they were asked for."""
    numbers: Array = distinct(rows.netting_set)
    for number in numbers[numbers > 0].tolist():
        members = day.book.referring(rows.table.name, "netting_set", [number])
        yield NettingSet(day, day.book.names["netting_agreement"][number]), members.where(members.live)
