"""KWG § 10a(6) sentence 12: the market risk of members whose positions may not net is worked out apart."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction

from core.basics.language import Phrase
from core.engine.day import Day, Scope
from core.engine.lines import Doubt, Gap, Lines, Tally, Totals
from core.engine.regime import Outcome
from core.engine.treatments import Charged, Item, Step, Weighted
from core.events.bank.risk_model import ModelledRisk
from core.events.iso_codes import GOLD
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives, running_derivatives
from core.law.common.ledger.open_trades import SpotTrades, spot_trades
from core.law.common.market.commodities import CommodityItem
from core.law.common.market.currency_position import CurrencyItem, currency_steps
from core.law.common.market.market_risk import MarketRisk
from core.law.solvv import group, market, options, risk_model, trading
from core.law.solvv.form import Row

_RISKS = (market, trading, options)
_APART = Phrase("nets with no other member's position")
_MODEL_MAY_NET = Doubt(
    "risk_model",
    Phrase(
        "The own model's figures count as stated. They must not net the positions of members that "
        "market_netting does not cover (KWG § 10a(6))."
    ),
    "model_across_members",
)


@dataclass(frozen=True)
class OfMember(Item):
    member: str
    item: Hashable


@dataclass(frozen=True)
class _MembersLines(Lines):
    plain: list[Lines] = field(default_factory=list)

    def itemised(self) -> list[Lines]:
        return self.plain


def _of_member(treatment: Hashable, member: str) -> Hashable:
    if not member or isinstance(treatment, Weighted | Charged | Gap | Doubt | Tally):
        return treatment
    # Only what counts the members of a scenario matrix has no row.
    return OfMember(getattr(treatment, "row", Row.OPTIONS), "KWG § 10a(6)", _APART, member, treatment)


def _held_apart(day: Day, every: Iterable[Lines]) -> Iterator[Lines]:
    apart = group.members_apart(day)
    for lines in every:
        if apart and len(lines.rows) and not lines.is_finding:
            treatment = lines.treatment.combine(group.holders(lines.rows, apart), _of_member)
            yield _MembersLines(
                lines.rows, treatment, lines.cents, lines.currency, lines.scale, lines.itemised()
            )
        else:
            yield lines


def position_lines(positions: Positions) -> Iterator[Lines]:
    for risk in _RISKS:
        yield from _held_apart(positions.day, risk.position_lines(positions))


def trade_lines(day: Day, spot: SpotTrades, derivatives: Derivatives) -> Iterator[Lines]:
    for risk in _RISKS:
        yield from _held_apart(day, risk.trade_lines(day, spot, derivatives))


def lines_between_members(day: Day, scope: Scope) -> Iterator[Lines]:
    """To leave out both sides of such a deal would be to net them. Sentence 11 drops only its credit risk."""
    if not group.members_apart(day):
        return
    rows, deals = (
        every.where(group.names_a_member(day, every) & ~group.cancels_out(day, every, every))
        for every in (day.book.rows(table, scope[table]) for table in ("position", "trade"))
    )
    if len(rows):
        yield from position_lines(Positions.of(day, rows))
    if len(deals):
        yield from trade_lines(day, spot_trades(deals), running_derivatives(day, deals))


def _by_member(totals: Totals) -> dict[str, Totals]:
    """What may net, and the group's own positions, stand under the empty name."""
    found: defaultdict[str, Totals] = defaultdict(Totals, {"": Totals()})
    for bucket, cents in totals.sums.items():
        if isinstance(held := bucket.treatment, OfMember):
            found[held.member].sums[bucket._replace(treatment=held.item)] = cents
        else:
            found[""].sums[bucket] = cents
    return dict(sorted(found.items()))


def _currency_values(day: Day, books: Iterable[Totals]) -> list[tuple[CurrencyItem, Fraction]]:
    held = (each for totals in books for each in totals.of(CurrencyItem))
    return [(item, day.market.in_euros(cents * item.pct / 100, currency)) for item, currency, cents in held]


def _with_joint_stocks(day: Day, books: list[Totals]) -> MarketRisk:
    """§ 4(3), (5): small stocks are left out only if those of all members together are small."""
    rules = market.MARKET_RISK
    if sum(value for item, value in _currency_values(day, books) if item.stock) > rules.currency.stock_limit:
        rules = replace(rules, currency=replace(rules.currency, stock_limit=0))
    goods = (each for totals in books for each in totals.of(CommodityItem))
    metals = (day.market.in_euros(cents, currency) for item, currency, cents in goods if item.is_small_stock)
    if sum(metals) > rules.commodity.stock_limit:
        rules = replace(rules, commodity=replace(rules.commodity, stock_limit=0))
    return rules


def _is_small_together(day: Day, books: list[Totals], risk: MarketRisk, own_funds: int) -> bool:
    """§ 294(3): the group has both limits once, for the sum of its members' positions."""
    rules = risk.currency
    steps = (step for totals in books for step in currency_steps(day, totals, rules, own_funds=0))
    net = sum(step.base for step in steps if isinstance(step, Step) and step.pct)
    gross = {True: Fraction(0), False: Fraction(0)}
    for item, value in _currency_values(day, books):
        if item.exposed_to != GOLD and not (item.stock and rules.stock_limit):
            gross[item.asset] += abs(value)
    within_net = net * 100 <= own_funds * rules.free_net_pct
    return within_net and max(gross.values()) * 100 <= own_funds * rules.free_gross_pct


def _named(member: str, outcomes: Iterable[Outcome]) -> Iterator[Outcome]:
    for each in outcomes:
        if member and not isinstance(each, Gap | Doubt):
            yield replace(each, reason=Phrase("member {member}: {reason}", member=member, reason=each.reason))
        else:
            yield each


def _standard(day: Day, risk: MarketRisk, totals: Totals, others: Totals, funds: int) -> list[Outcome]:
    return [*risk.steps(day, others, funds), *trading.steps(day, totals), *options.steps(day, others)]


def market_outcomes(day: Day, totals: Totals, others: Totals, own_funds: int) -> list[Outcome]:
    """All of market risk. `others` are the totals without the securities."""
    if not group.members_apart(day):
        return risk_model.with_model(
            day, others, _standard(day, market.MARKET_RISK, totals, others, own_funds)
        )
    books = _by_member(totals)
    rest = {member: trading.without_securities(held) for member, held in books.items()}
    risk = _with_joint_stocks(day, [*rest.values()])
    funds = own_funds if _is_small_together(day, [*rest.values()], risk, own_funds) else 0
    standard: list[Outcome] = []
    for member, held in books.items():
        standard += _named(member, _standard(day, risk, held, rest[member], funds))
    outcomes = risk_model.with_model(day, rest.pop(""), standard)
    if model := day.options.model_on(day.date):
        outcomes.append(_MODEL_MAY_NET)
        if model.replaces(ModelledRisk.CURRENCY):
            for member, held in rest.items():
                outcomes += _named(member, market.funds_outside_the_model(day, held))
    return outcomes
