"""Currencies, commodities and other market risk, SolvV §§ 294 to 297 and 312, where a bank differs."""

from collections.abc import Iterator
from fractions import Fraction

from core.book.rows import Rows, among
from core.engine.day import Day
from core.engine.lines import Lines, Totals
from core.engine.treatments import Step
from core.events.vocabulary import EXCHANGED, OPTIONS
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.market.commodities import CommodityRules
from core.law.common.market.commodity_items import CommodityItems
from core.law.common.market.currency_items import CurrencyItems
from core.law.common.market.currency_position import (
    FUNDS,
    FUNDS_LONG,
    FUNDS_SHORT,
    CurrencyItem,
    CurrencyRules,
    currency_steps,
)
from core.law.common.market.linked_currencies import LinkTest
from core.law.common.market.market_risk import MarketRisk
from core.law.common.market.other_market import OtherMarketRules
from core.law.solvv.form import Row
from core.law.solvv.scenario_matrix import in_scenario_matrix, is_security
from core.law.solvv.trading_book import is_traded

# The figures of §§ 4(3) to (5), 294 to 297 and 312. Amounts are cents.
CURRENCY_RULES = CurrencyRules(
    row=Row.CURRENCY_POSITION,
    paragraph="§ 294",
    items_paragraph="§ 295",
    stocks_paragraph="§ 4(3)",
    stock_limit=128_000_00,
    charge_pct=8,
    free_net_pct=2,
    free_gross_pct=100,
    linked_pct=50,
    link_test=LinkTest(business_days=10, loss_pct=4, confidence_pct_by_years={3: 99, 5: 95}),
    is_traded=is_traded,
)
COMMODITY_RULES = CommodityRules(
    row=Row.COMMODITY_POSITION,
    paragraph="§ 296",
    ladder_paragraph="§ 297",
    stocks_paragraph="§ 4(5)",
    stock_limit=26_000_00,
    net_pct=15,
    gross_pct=3,
    matched_pct=3,
    carry_pct=Fraction("0.6"),
    band_months=(1, 3, 6, 12, 24, 36),  # Anlage 1, table 20
)
OTHER_MARKET_RULES = OtherMarketRules(
    row=Row.OTHER_MARKET_RISK,
    paragraph="§ 312",
    deviations=Fraction("7.5"),
    cumulated_days=10,
    own_period=lambda day, portfolio: (day.options.observation_days_by_portfolio or {}).get(portfolio),
)


class BankMarketRisk(MarketRisk):
    """§ 308(3): what is in the scenario matrix leaves the position whose risk the matrix measures."""

    def position_lines(self, positions: Positions) -> Iterator[Lines]:
        if not (moved := in_scenario_matrix(positions.rows)).any():
            yield from super().position_lines(positions)
            return
        yield from super().position_lines(positions.where(~moved))
        # A traded security is there for its price; its currency risk stays.
        hedges = positions.where(moved)
        yield from self.currency_lines(hedges.where(is_traded(hedges.rows) & is_security(hedges.rows)))

    def portfolio_lines(self, day: Day, positions: Rows) -> Iterator[Lines]:
        moved = in_scenario_matrix(positions)
        return super().portfolio_lines(day, positions.where(~moved) if moved.any() else positions)

    def derivative_lines(
        self, currencies: CurrencyItems, goods: CommodityItems, derivatives: Derivatives
    ) -> Iterator[Lines]:
        """§ 295(1), (2) no. 5: an option on anything but currencies or gold counts at its market value."""
        rows = derivatives.rows
        moved, exchanged = in_scenario_matrix(rows), among(rows.risk_class, EXCHANGED)
        at_market_value = among(rows.form, OPTIONS) & ~exchanged
        yield from currencies.of_option_values(derivatives.where(at_market_value))
        yield from currencies.of_derivatives(derivatives.where(~at_market_value & ~(moved & exchanged)))
        yield from goods.of_derivatives(derivatives.where(~moved))


MARKET_RISK = BankMarketRisk(
    CURRENCY_RULES,
    COMMODITY_RULES,
    OTHER_MARKET_RULES,
    structural_row=Row.STRUCTURAL_CURRENCY,
    structural_paragraph="§ 4(4)",
    conversion_paragraph="§ 5(1)",
)
position_lines = MARKET_RISK.position_lines
trade_lines = MARKET_RISK.trade_lines
steps = MARKET_RISK.steps


def funds_outside_the_model(day: Day, totals: Totals) -> Iterator[Step]:
    """§ 294(6) sentence 11: funds of unknown currencies stay out of an own model. No threshold applies."""
    unknown = Totals()
    unknown.sums = {
        bucket: cents
        for bucket, cents in totals.sums.items()
        if isinstance(bucket.treatment, CurrencyItem)
        and bucket.treatment.exposed_to in (FUNDS, FUNDS_LONG, FUNDS_SHORT)
    }
    steps = currency_steps(day, unknown, CURRENCY_RULES, own_funds=0)
    return (step for step in steps if isinstance(step, Step))
