"""§§ 11, 14 to 23: open trades and derivatives, with the weights of the standardised approach."""

from collections.abc import Iterator

from core.basics.exact import Array
from core.book.rows import Rows
from core.engine.choice import Choice
from core.engine.day import Day
from core.engine.lines import Lines
from core.engine.treatments import Factor
from core.events.bank.trading import Booked
from core.law.common.credit import derivative_lines as shared
from core.law.common.credit.free_deliveries import free_delivery_lines
from core.law.common.credit.settlement_risk import settlement_risk_lines
from core.law.common.credit.underlyings import reference_findings, reference_lines
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.ledger.open_trades import SpotTrades
from core.law.solvv.deducted_deliveries import deduction_lines, is_deducted
from core.law.solvv.standardised.rules import rules_of


def spot_lines(day: Day, spot: SpotTrades) -> Iterator[Lines]:
    """§§ 14 to 16, for the trades that no outage excuses."""
    if len(spot):
        rules = rules_of(day)
        deducted = is_deducted(day, spot)
        yield from free_delivery_lines(rules, day, spot.where(~deducted))
        if deducted.any():
            yield from deduction_lines(day, spot.where(deducted))
        yield from settlement_risk_lines(rules, day, spot)


def derivative_add_ons(derivatives: Derivatives) -> tuple[Array, Choice[Factor]]:
    """§§ 20 to 23: the amount that the add-on is a share of, and that share."""
    return shared.add_ons(rules_of(derivatives.day), derivatives)


def behind_lines(day: Day, rows: Rows, principal: Array) -> Iterator[Lines]:
    """§§ 13, 71(5): what a derivative or a note refers to has no internal rating, and is never netted."""
    behind = (rows.underlying | (rows.basket > 0)) & (rows.book == Booked.BANKING.code)  # § 4(2) no. 1
    if behind.any():
        yield from reference_lines(rules_of(day), day, rows.where(behind), principal[behind])
        yield from reference_findings(rules_of(day), day, rows.where(behind))


def derivative_lines(derivatives: Derivatives) -> Iterator[Lines]:
    if len(derivatives):
        yield from behind_lines(derivatives.day, derivatives.rows, derivatives.notional)
        yield from shared.counterparty_lines(rules_of(derivatives.day), derivatives)
