"""Fields that lower the requirement count only where the law allows them. Elsewhere they are a warning."""

from collections.abc import Iterator

import numpy as np

from core.basics.exact import SCALE, Array, Mask
from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.day import Day
from core.engine.lines import Doubt, Lines, noted_by_id
from core.events.vocabulary import OPTIONS, Form, Kind
from core.law.common.ledger.derivatives import Derivatives, running_derivatives


def may_be_structural(rows: Rows) -> Mask:
    """§ 3(6): participations, and what is deducted from own funds or backed by them in full."""
    in_full = (rows.kind == Kind.SECURITISATION.code) & (rows.deduct | (rows.transaction == 0))
    return np.asarray((rows.kind == Kind.EQUITY.code) | in_full)


class AllowedDerivatives(Derivatives):
    @property
    def delta(self) -> Array:
        """§§ 64, 65: only an option counts by its delta."""
        return np.where(among(self.rows.form, OPTIONS), super().delta, np.array(SCALE, object))

    @property
    def floating_floating(self) -> Mask:
        """§§ 38 no. 2, 42 no. 2: both legs must be in one currency."""
        received, paid = self.rows.receive_currency, self.rows.pay_currency
        two_currencies = self.rows.receive & self.rows.pay & (received != paid)
        return np.asarray(self.rows.floating_floating & ~two_currencies)

    @property
    def term_date(self) -> Array:
        """§ 42 no. 2: the next reset ends the term only of a swap without a fixed leg."""
        stated, fixed_leg = super().term_date, (self.rows.form == Form.SWAP.code) & ~self.floating_floating
        return np.where(fixed_leg, np.maximum(stated, self.rows.maturity_date), stated)


def allowed_derivatives(day: Day, trades: Rows) -> AllowedDerivatives:
    return AllowedDerivatives(day, running_derivatives(day, trades).rows)


def _ignored(rows: Rows, field: str, allowed: Phrase) -> Iterator[Lines]:
    def message(id: str) -> Phrase:
        return Phrase("{field} is ignored for {id}: {allowed}.", field=field, id=id, allowed=allowed)

    return noted_by_id(rows, Doubt, "option_ignored", message)


def ignored_on_positions(rows: Rows) -> Iterator[Lines]:
    if len(stating := rows.where(rows.stating("structural"))):
        allowed = Phrase("§ 3(6) covers only participations and what own funds back in full")
        yield from _ignored(stating.where(~may_be_structural(stating)), "structural", allowed)


def ignored_on_derivatives(counted: AllowedDerivatives) -> Iterator[Lines]:
    if not len(counted):
        return
    stated = Derivatives(counted.day, counted.rows)
    for field, allowed in (
        ("delta", Phrase("only an option counts by its delta")),
        ("term_date", Phrase("by § 42 a swap with a fixed leg or in two currencies counts until it matures")),
        ("floating_floating", Phrase("§ 38 no. 2 covers only a swap in one currency")),
    ):
        differs = getattr(stated, field) != getattr(counted, field)
        yield from _ignored(counted.rows.where(differs), field, allowed)
