"""Liquidity as a measure."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.language import Phrase
from core.book.book import Change
from core.book.rows import Rows
from core.engine.day import Day, Scope, whole_book
from core.engine.lines import Lines, Totals
from core.engine.measure import Summed
from core.engine.regime import Exemption, FormRow, Part
from core.engine.result import Figures, Finding, Status
from core.law.common.dependants import dependants, with_corrected_peers
from core.law.common.ledger.details import named_accounts
from core.law.liqv import cells, evidence, ratios
from core.law.liqv.bands import band_of
from core.law.liqv.lines import position_lines, rent_lines
from core.law.liqv.positions import ALIKE, rulings, with_balances
from core.law.liqv.result import LiquidityResult
from core.law.liqv.rulings import Counts, LeftOut


class Liquidity(Summed[LiquidityResult]):
    name = "liquidity"
    model = LiquidityResult
    alike = ALIKE

    def __init__(self, unpaid_since: dt.date | None = None) -> None:
        self._unpaid_since = unpaid_since

    def unpaid_since(self, date: dt.date) -> "Liquidity":
        """For later days: instalments and rents that fall due after this date stay in band 1."""
        return Liquidity(date)

    def is_on(self, day: Day) -> bool:
        return day.options.liquidity

    def lines(self, day: Day, scope: Scope) -> Iterator[Lines]:
        after = self._unpaid_since or day.date
        if len(rows := day.book.rows("position", scope["position"])):
            positions = with_balances(day, rows)
            yield from position_lines(positions, after)
            yield from evidence.of_positions(positions)
        if len(trades := day.book.rows("trade", scope["trade"])):
            yield from evidence.of_trades(day, trades)
        if len(scope["rent"]):
            yield from rent_lines(day, day.book.rows("rent", scope["rent"]), after)

    def dependants(self, day: Day, change: Change) -> Scope:
        return {**dependants(day, change), "rent": np.sort(change.rows("rent"))}

    def ageing(self, day: Day, last: dt.date) -> Scope:
        rows = day.book.rows("position")
        due = rows.maturity_date
        moves = (band_of(day.date, due) != band_of(last, due)) | ((due != NO_DATE) & (due < last.toordinal()))
        timed = map(rows.stating, ("instalment", "notice_days", "repo_end_date", "contra"))
        changing = [rows.index[places] for places in (moves, *timed)]
        positions = day.book.union("position", *changing, named_accounts(day, rows).index)
        return {**whole_book(day.book), "position": with_corrected_peers(day, positions).index}

    def result(self, day: Day, totals: Totals) -> LiquidityResult:
        return ratios.result(day, totals)

    def is_breached(self, result: LiquidityResult) -> bool:
        return result.status is Status.BREACH

    def figures(self, result: LiquidityResult) -> Figures:
        return cells.figures(result)

    def form(self, day: Day, result: LiquidityResult) -> dict[FormRow, Decimal | None]:
        return cells.form(result)

    def parts(self, day: Day, totals: Totals, result: LiquidityResult) -> Iterable[Part]:
        return cells.parts(day, result)

    def exemption(self, day: Day, subject: Rows) -> Exemption:
        if subject.table.name != "position":
            return Exemption("LiqV §§ 3, 4", Phrase("a trade counts only by the balances that it has moved"))
        ruling = next(rulings(with_balances(day, subject)))[1][0]
        if isinstance(ruling, Counts):
            return Exemption("LiqV § 2(1)", Phrase("nothing of it falls due within twelve months"))
        reason = ruling.reason if isinstance(ruling, LeftOut) else ruling.message(subject.id_at(0))
        return Exemption(f"LiqV {ruling.paragraph}", reason)

    def with_gaps(
        self, result: LiquidityResult, gaps: Sequence[Finding], *, first: bool = True
    ) -> LiquidityResult:
        return result.with_gaps(gaps, first=first)


LIQUIDITY = Liquidity()
