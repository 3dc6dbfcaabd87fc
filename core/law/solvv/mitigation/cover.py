"""§§ 40(3), 49(3), 94, 187, 204, 205: how much of each position each protection covers."""

from dataclasses import dataclass
from enum import IntEnum, auto
from fractions import Fraction

import numpy as np

from core.basics.exact import Array, Mask, sum_by
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, always
from core.events.bank.mitigation import AssetKind, ProtectionKind, RepoRelief
from core.law.common.credit.credit_rules import Weights
from core.law.common.credit.position_weights import is_past_due
from core.law.common.ledger.balances import Positions
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.irb.parameters import is_subordinated
from core.law.solvv.mitigation import links, substitution
from core.law.solvv.mitigation.allocation import PARTS, Offers, allocate
from core.law.solvv.mitigation.eligibility import Refusal, no_benefit, refusals
from core.law.solvv.mitigation.pairs import Pairs
from core.law.solvv.standardised.positions import assessment_base, position_weights
from core.law.solvv.standardised.rules import mortgages_of, rules_of


class Stage(IntEnum):
    """In the order of use."""

    HAIRCUT = auto()
    SUBSTITUTION = auto()
    RECEIVABLES = auto()
    REAL_ESTATE = auto()
    PHYSICAL = auto()


_OVERCOVER_PCT = {Stage.RECEIVABLES: 125, Stage.REAL_ESTATE: 140, Stage.PHYSICAL: 140}
_SECURED_LGD = {Stage.RECEIVABLES: (0.35, 0.65), Stage.REAL_ESTATE: (0.35, 0.65), Stage.PHYSICAL: (0.4, 0.7)}
"""§ 94(3): senior, subordinated."""
_MINIMUM_COVER_PCT = 30
_WITHOUT_RESTRUCTURING = Fraction(60, 100)

_NO_BETTER = no_benefit(Phrase("it would not lower the requirement"))
_WORTHLESS = no_benefit(Phrase("its haircuts leave nothing (§ 187)"))
_TOO_LITTLE = no_benefit(Phrase("its category covers less than 30 % of the position (§ 94(8))"))


@dataclass(frozen=True)
class Cover:
    """For each pair. Amounts are in the position's currency, in `PARTS` of a cent."""

    pairs: Pairs
    place: Array
    stage: Array
    covered: Array
    uplift: Array
    """For each position: what the haircut on a lent asset adds."""
    refusals: Choice[Refusal | None]
    of_mortgage: Array
    """The part of `covered` that a mortgage would cover otherwise."""
    unsecured: Array
    """For each position: what neither a mortgage nor a protection covers."""


def _stages(pairs: Pairs) -> Array:
    kinds = (ProtectionKind.RECEIVABLES, ProtectionKind.REAL_ESTATE)
    return np.select(
        [pairs.comprehensive, *map(pairs.of_kind, kinds), pairs.through_lgd],
        [Stage.HAIRCUT, Stage.RECEIVABLES, Stage.REAL_ESTATE, Stage.PHYSICAL],
        Stage.SUBSTITUTION,
    )


def secured_lgd(stage: Array, rows: Rows) -> Array:
    lgd = np.zeros(len(rows))
    for category, (senior, subordinated) in _SECURED_LGD.items():
        lgd = np.where(stage == category, np.where(is_subordinated(rows), subordinated, senior), lgd)
    return lgd


def mortgaged_part(secured: Positions) -> tuple[Array, Weights]:
    """§ 25(11): what a mortgage covers is a position of its own."""
    day = secured.day
    return mortgages_of(day).part(rules_of(day), secured, position_weights(secured), assessment_base(secured))


def _bases(positions: Positions) -> tuple[Array, Array]:
    """What no mortgage covers, and what one does."""
    base, rated = assessment_base(positions).astype(object), positions.rows.irb
    mortgaged = np.zeros(len(base), object)
    if (homes := positions.rows.mortgage & ~rated).any():
        mortgaged[homes] = mortgaged_part(positions.where(homes))[0].astype(object)
    base[rated] = IrbExposures.of_positions(positions.where(rated)).exposure.astype(object)
    parts = (~positions.rows.cleared).astype(object) * PARTS
    return (base - mortgaged) * parts, mortgaged * parts


def _lowers_mortgage(secured: Positions, pairs: Pairs, stage: Array) -> Mask:
    """§ 40(1): whether a protection weighs less than the part that a mortgage covers."""
    lowers = np.asarray(stage == Stage.HAIRCUT)
    if (swapped := stage == Stage.SUBSTITUTION).any():
        own, theirs = (
            mortgaged_part(secured.where(swapped))[1],
            substitution.substitute_weights(pairs.where(swapped)),
        )
        lowers[swapped] = theirs.combine(own, lambda new, old: new.pct < old.pct).array(bool)
    return lowers


def _is_exempt(pairs: Pairs) -> Mask:
    """§ 191."""
    return substitution.has_repo_relief(pairs, RepoRelief.CORE_PARTICIPANT)


def _worth(pairs: Pairs, stage: Array) -> Array:
    """§§ 94(7), 185(5), 187, 204."""
    share = np.full(len(pairs), Fraction(1), object)
    if len(cut := np.flatnonzero(~pairs.simple & ~pairs.through_lgd)):
        some = pairs.where(cut)
        haircut = np.where(_is_exempt(some), 0, some.collateral_haircut()) + some.currency_haircut()
        share[cut] = (1 - haircut) * pairs.maturity_factor[cut]
    bonds = pairs.simple & pairs.holding(AssetKind.SOVEREIGN_DEBT) & substitution.is_riskless(pairs)
    share[bonds & ~substitution.has_repo_relief(pairs, *RepoRelief)] = substitution.SOVEREIGN_SHARE
    for category, pct in _OVERCOVER_PCT.items():
        share[stage == category] = Fraction(100, pct)
    return np.asarray(share * pairs.exchange_rate)


def _is_no_better(positions: Positions, pairs: Pairs, place: Array, stage: Array) -> Mask:
    """The law allows relief and never demands a substitution that costs more. The pairs are eligible."""
    rated, swapped = pairs.positions.irb, stage == Stage.SUBSTITUTION
    by_pd = swapped & substitution.is_rated_guarantee(pairs)
    before, after = np.ones(len(pairs)), np.zeros(len(pairs))
    if (some := swapped & ~rated).any():
        own = position_weights(positions.where(place[some]))
        before[some] = own.array(lambda weight: weight.pct, float)
    if (some := swapped & ~by_pd).any():
        after[some] = substitution.substitute_weights(pairs.where(some)).array(lambda each: each.pct, float)
    if (some := swapped & rated).any():
        before[some] = substitution.burden_pct(IrbExposures.of_positions(positions.where(place[some])))
    if by_pd.any():
        exposures = IrbExposures.of_positions(positions.where(place[by_pd]))
        moved = substitution.on_guarantors(exposures, pairs.protections.where(by_pd))
        after[by_pd] = substitution.burden_pct(moved)
    if (some := pairs.through_lgd).any():
        before[some] = IrbExposures.of_positions(positions.where(place[some])).lgd
        after[some] = secured_lgd(stage[some], pairs.positions.where(some))
    return np.asarray(after >= before)


def _amounts(pairs: Pairs, base: Array) -> Array:
    """§ 205 no. 3: without restructuring, 60 % of the amount or of all that it serves, if that is less."""
    held = pairs.protections
    amount = held.amount.astype(object) * PARTS
    if (narrow := held.covers_restructuring == 0).any():
        names, group = np.unique(held.index[narrow], return_inverse=True)
        served = sum_by(group, base[narrow] // pairs.exchange_rate[narrow], len(names))[group]
        amount[narrow] = np.minimum(amount[narrow], served) * _WITHOUT_RESTRUCTURING // 1
    return np.asarray(amount)


def _by_name(rows: Rows) -> Array:
    """Row numbers follow the arrival of events, so ties go by the id itself."""
    numbers, codes = np.unique(rows.index, return_inverse=True)
    names = np.array([rows.table.ids[number] for number in numbers.tolist()], object)
    return np.asarray(names.argsort().argsort()[codes])


def _uplift(pairs: Pairs, place: Array, base: Array) -> Array:
    """§§ 49(3), 94(5). With several collaterals, the rarest revaluation counts."""
    haircut = np.zeros(len(base), object)
    if (lent := pairs.comprehensive & pairs.positions.lent_asset).any():
        some = pairs.where(lent)
        np.maximum.at(haircut, place[lent], np.where(_is_exempt(some), 0, some.exposure_haircut()))
    return np.asarray(-(-base * haircut // 1))


def _refusing(reasons: Choice[Refusal | None], places: Array, refusal: Refusal) -> Choice[Refusal | None]:
    return reasons.replacing(places, always(refusal, len(places)))


def cover_of(positions: Positions) -> Cover:
    """The positions must be in order and include all that share a protection with one of them."""
    protections, place, rank = links.pairs(positions.day, positions.rows)
    named = positions.rows.where(place)
    order = np.lexsort((_by_name(named), rank, _by_name(protections), protections.rank))
    order = order[protections.live[order]]
    pairs, place = Pairs(positions.day, protections, named).where(order), place[order]
    stage, reasons, (base, mortgaged) = _stages(pairs), refusals(pairs), _bases(positions)
    overdue = mortgaged * is_past_due(rules_of(positions.day), positions)

    eligible = np.flatnonzero(~reasons.array(bool))
    some, worth = pairs.where(eligible), np.zeros(len(pairs), object)
    worth[eligible] = _worth(some, stage[eligible])
    reasons = _refusing(reasons, eligible[worth[eligible] <= 0], _WORTHLESS)
    no_better = _is_no_better(positions, some, place[eligible], stage[eligible])
    reasons = _refusing(reasons, eligible[no_better], _NO_BETTER)

    used = np.flatnonzero(~reasons.array(bool))
    some = pairs.where(used)
    amounts = _amounts(some, (base + overdue)[place[used]])
    offers = Offers(some.protections.index, place[used], amounts, worth[used])
    uplift, covered = _uplift(some, place[used], base), np.zeros(len(pairs), object)
    uncovered = base + uplift
    for current in Stage:
        now = stage[used] == current
        served, offers = allocate(offers, now, uncovered)
        sums = sum_by(offers.place, served, len(base))
        if current in (Stage.REAL_ESTATE, Stage.PHYSICAL):
            # Each share was rounded down by less than one part, which must not tip a case of exactly 30 %.
            slack = 2 * np.bincount(offers.place[now], minlength=len(base))
            little = (sums + slack) * _OVERCOVER_PCT[current] < uncovered * _MINIMUM_COVER_PCT
            reasons = _refusing(reasons, used[now & little[offers.place]], _TOO_LITTLE)
            served, sums = served * ~little[offers.place], sums * ~little
        covered[used] += served
        uncovered = uncovered - sums
    # What is then left serves the mortgage's part of a position that is past due.
    of_mortgage = np.zeros(len(pairs), object)
    if (now := overdue[offers.place] > 0).any():
        late = used[now]
        now[now.nonzero()[0]] = _lowers_mortgage(positions.where(place[late]), pairs.where(late), stage[late])
        of_mortgage[used] = allocate(offers, now, overdue)[0]
    unsecured = np.minimum(uncovered, base)
    return Cover(pairs, place, stage, covered + of_mortgage, uplift, reasons, of_mortgage, unsecured)
