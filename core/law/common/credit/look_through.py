"""§§ 26, 28(4): the weight of a fund or a basket, from the weights of what is in it.

A bare § is the WuSolvV. The SolvV has the same in §§ 36, 38(4).
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, noted
from core.engine.treatments import Percent, Weight
from core.events.holdings import Asset, Basket, Fund, Holding, MandateLimit
from core.events.vocabulary import Kind
from core.law.common.credit.class_weights import weight_by_kind
from core.law.common.credit.credit_rules import FULL_WEIGHT_PCT, CreditRules, Weights
from core.law.common.credit.holdings import as_positions
from core.law.common.credit.position_weights import position_weights


def _weights_pct(rules: CreditRules, day: Day, assets: Sequence[Asset]) -> list[Fraction]:
    return list(
        position_weights(rules, as_positions(day, assets)).array(lambda weight: Fraction(weight.pct), object)
    )


def _values(day: Day, holdings: Sequence[Holding]) -> list[Fraction]:
    """All 0 while a rate is missing: the part that is known must not decide the weight."""
    if any(isinstance(day.market.rate_finding(held.currency), Gap) for held in holdings):
        return [Fraction(0)] * len(holdings)
    return [day.market.in_euros(to_cents(held.amount), held.currency) for held in holdings]


def _average_pct(rules: CreditRules, day: Day, holdings: Sequence[Holding]) -> Percent | None:
    """§ 26(2) no. 1."""
    values = _values(day, holdings)
    weighted = sum(value * pct for value, pct in zip(values, _weights_pct(rules, day, holdings), strict=True))
    return weighted / sum(values, Fraction(0)) if any(values) else None


def _mandate_pct(
    rules: CreditRules, day: Day, mandate: Sequence[MandateLimit], most_invested: Fraction
) -> Percent:
    """§ 26(2) sentence 2: the fund fills its limits from the highest weight down."""
    invested = weighted = Fraction(0)
    limits = (Fraction(limit.limit_pct) for limit in mandate)
    for pct, limit in sorted(zip(_weights_pct(rules, day, mandate), limits, strict=True), reverse=True):
        share = min(limit, most_invested - invested)
        invested, weighted = invested + share, weighted + share * pct
    return weighted / min(invested, Fraction(100))


def _ordered(rules: CreditRules) -> str:
    return rules.cite("§ 26(5)", solvv="§ 36(4)")


def fund_weight(rules: CreditRules, day: Day, fund: Fund | None) -> Weight:
    """§ 26. Looking through is a permission, so it only ever lowers the weight."""
    plain, weight = weight_by_kind(rules)[Kind.FUND_SHARE], partial(Weight, rules.rows.fund_shares)
    if fund and fund.ordered_weight_pct is not None:
        return weight(
            Fraction(fund.ordered_weight_pct), _ordered(rules), Phrase("fund with a weight set by BaFin")
        )
    if fund is None or not fund.look_through_allowed:
        return plain
    found = plain
    if fund.third_party_weight_pct is not None:
        stated = Fraction(fund.third_party_weight_pct)
        found = weight(
            stated, rules.cite("§ 26(4)", solvv="§ 36(3)"), Phrase("fund weighted by a third party")
        )
    elif fund.holdings and (average := _average_pct(rules, day, fund.holdings)) is not None:
        found = weight(
            average,
            rules.cite("§ 26(2) no. 1", solvv="§ 36(1) no. 2a"),
            Phrase("fund weighted by its holdings"),
        )
    elif fund.mandate:
        pct = _mandate_pct(rules, day, fund.mandate, Fraction(fund.max_investment_pct))
        found = weight(
            pct,
            rules.cite("§ 26(2) no. 2", solvv="§ 36(1) no. 2b"),
            Phrase("fund weighted by the limits of its prospectus"),
        )
    return found if found.pct < plain.pct else plain


def basket_weight(rules: CreditRules, day: Day, basket: Basket | None) -> Weight:
    """§ 28(4): the sum of the weights, without the n − 1 names of the lowest weighted value."""
    row, paragraph = rules.rows.other_positions, rules.cite("§ 28(4)", solvv="§ 38(4) no. 2")
    if basket is None:
        return Weight(row, FULL_WEIGHT_PCT, paragraph, Phrase("unknown basket"))
    if rules.rated_basket and basket.quality_step:
        return rules.rated_basket(basket.quality_step)
    weights = _weights_pct(rules, day, basket.names)
    ranked = sorted(
        (value * pct, pct) for value, pct in zip(_values(day, basket.names), weights, strict=True)
    )
    total = sum((pct for _, pct in ranked[basket.nth - 1 :]), Fraction(0))
    reason = Phrase(
        "protection against default no. {nth} among {count} names", nth=basket.nth, count=len(ranked)
    )
    return Weight(row, min(total, Fraction(FULL_WEIGHT_PCT)), paragraph, reason)


def fund_weights(rules: CreditRules, day: Day, rows: Rows, of_shares: Weights) -> Weights:
    """A share that has a weight of its own, as by a rating, keeps it unless BaFin has set another."""
    names, plain = day.book.names["fund"], weight_by_kind(rules)[Kind.FUND_SHARE]
    of_funds = by_value(
        rows.fund, lambda number: fund_weight(rules, day, day.book.records.latest(Fund, names[number]))
    )
    return of_shares.combine(
        of_funds, lambda own, fund: fund if own == plain or fund.paragraph == _ordered(rules) else own
    )


def basket_weights(rules: CreditRules, day: Day, rows: Rows) -> Weights:
    names = day.book.names["basket"]
    return by_value(
        rows.basket, lambda number: basket_weight(rules, day, day.book.records.latest(Basket, names[number]))
    )


def look_through_findings(day: Day, rows: Rows, column: str) -> Iterator[Lines]:
    """For rows that name a `fund` or a `basket`: it must be known, and so must the rates of what it holds."""

    def finding(number: int) -> Gap | Doubt | None:
        name, records = day.book.names[column][number], day.book.records
        record = records.latest(Fund, name) if column == "fund" else records.latest(Basket, name)
        if record is None:
            return Gap(
                f"{column}:{name}",
                Phrase("The fund {name} is not known.", name=name)
                if column == "fund"
                else Phrase("The basket {name} is not known.", name=name),
                "unknown_holdings",
            )
        held = (record.holdings or ()) if isinstance(record, Fund) else record.names
        found = filter(None, map(day.market.rate_finding, sorted({each.currency for each in held})))
        return max(found, key=lambda each: isinstance(each, Gap), default=None)

    return noted(rows, getattr(rows, column), finding)
