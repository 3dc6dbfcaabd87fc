"""A protected position keeps its usual lines. Further lines move each covered part to its new treatment."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from core.basics.exact import Array, Mask, sum_by
from core.basics.language import Phrase
from core.book.rows import Rows
from core.book.table import NEVER
from core.engine.choice import Choice, always
from core.engine.day import Day
from core.engine.lines import Gap, Lines, noted
from core.engine.treatments import Factor, Weighted
from core.events.bank.trading import Booked
from core.law.common.credit.credit_rules import Weights
from core.law.common.ledger.balances import Positions
from core.law.solvv import irb
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.irb.lines import irb_lines
from core.law.solvv.mitigation import links, substitution
from core.law.solvv.mitigation.allocation import PARTS
from core.law.solvv.mitigation.cover import Cover, Stage, cover_of, mortgaged_part, secured_lgd
from core.law.solvv.mitigation.eligibility import Refusal, ineligible, refusal_lines
from core.law.solvv.mitigation.lgd_floor import floor_lines
from core.law.solvv.mitigation.past_due import against_unsecured
from core.law.solvv.standardised.positions import conversion_factors, position_lines, position_weights

_LENT = ("§ 188", Phrase("plus the haircut on the asset lent"))
_COLLATERAL = ("§ 49(3)", Phrase("less collateral after haircuts"))
_COVERED = ("§ 40(3)", Phrase("less the covered part"))
_SECURED = ("§ 94", Phrase("the secured part, at the LGD of its collateral"))
_GUARANTEED = ("§ 88(2)", Phrase("the guaranteed part, at the guarantor's PD"))
_MOVED = ("§§ 88(2), 94", Phrase("less the protected part"))
_UNKNOWN_POSITION = Refusal(Gap, Phrase("a position that it names is not known"), "protection_link_unknown")
_TRADED = ineligible(Phrase("this holds for a position in the trading book, which bears no weight"))
_NETTED = ineligible(Phrase("this holds for a position in a netting set, as long as that set is netted"))


def _annotated(factors: Choice[Factor], note: tuple[str, Phrase]) -> Choice[Factor]:
    return factors.map(
        lambda own: Factor(own.pct, f"{own.paragraph}, {note[0]}", own.reason + "; " + note[1])
    )


def _at_own_weight(
    positions: Positions,
    amounts: Array,
    note: tuple[str, Phrase],
    weigh: Callable[[Positions], Weights] = position_weights,
) -> Iterator[Lines]:
    if len(some := positions.where(amounts != 0)):
        treatment = weigh(some).combine(_annotated(conversion_factors(some.rows), note), Weighted)
        yield Lines(some.rows, treatment, amounts[amounts != 0], some.rows.currency, PARTS)


def _rated_part(positions: Positions, amounts: Array, note: tuple[str, Phrase]) -> IrbExposures:
    whole = IrbExposures.of_positions(positions)
    return replace(whole, exposure=amounts, scale=PARTS, factor=_annotated(whole.factor, note))


def _sums(cover: Cover, chosen: Mask) -> Array:
    return sum_by(cover.place[chosen], (cover.covered - cover.of_mortgage)[chosen], len(cover.uplift))


def _taken_off(positions: Positions, cover: Cover, wanted: Mask) -> Iterator[Lines]:
    """§§ 40(3), 49(3), 94(5): the covered parts leave the debtor's weight."""
    plain, haircut = wanted & ~positions.rows.irb, cover.stage == Stage.HAIRCUT
    collateral, others = _sums(cover, haircut), _sums(cover, ~haircut)
    yield from _at_own_weight(positions, cover.uplift * plain, _LENT)
    yield from _at_own_weight(positions, -collateral * plain, _COLLATERAL)
    yield from _at_own_weight(positions, -others * plain, _COVERED)
    mortgaged = sum_by(cover.place, cover.of_mortgage, len(plain))
    yield from _at_own_weight(positions, -mortgaged * plain, _COVERED, lambda some: mortgaged_part(some)[1])
    net = collateral - cover.uplift
    if (rated := wanted & positions.rows.irb & ((net != 0) | (others != 0))).any():
        some = positions.where(rated)
        yield from irb_lines(_rated_part(some, -(net + others)[rated], _MOVED))
    if (rated := wanted & positions.rows.irb & (net != 0)).any():
        secured = _rated_part(positions.where(rated), net[rated], _SECURED)
        yield from irb_lines(replace(secured, lgd=np.zeros(len(secured))))


def _put_on(positions: Positions, cover: Cover, wanted: Mask) -> Iterator[Lines]:
    """§§ 40(1), 88(2), 94(3): the covered parts at their protection's weight, PD or LGD."""
    pairs, used = cover.pairs, wanted[cover.place] & (cover.covered != 0)
    swapped = used & (cover.stage == Stage.SUBSTITUTION)
    by_pd, rated = substitution.is_rated_guarantee(pairs), pairs.positions.irb
    for chosen, factors_of in (
        (swapped & ~rated, conversion_factors),
        (swapped & rated & ~by_pd, irb.parameters.conversion_factors),
    ):
        if len(some := pairs.where(chosen)):
            treatment = substitution.substitute_weights(some).combine(factors_of(some.positions), Weighted)
            yield Lines(some.positions, treatment, cover.covered[chosen], some.positions.currency, PARTS)
    if (chosen := swapped & by_pd).any():
        part = _rated_part(positions.where(cover.place[chosen]), cover.covered[chosen], _GUARANTEED)
        yield from irb_lines(substitution.on_guarantors(part, pairs.protections.where(chosen)))
    if (chosen := used & pairs.through_lgd).any():
        part = _rated_part(positions.where(cover.place[chosen]), cover.covered[chosen], _SECURED)
        yield from irb_lines(replace(part, lgd=secured_lgd(cover.stage[chosen], part.rows)))


def _provisions_moved(positions: Positions, cover: Cover, wanted: Mask) -> Iterator[Lines]:
    """§ 105: a part that leaves internal ratings takes its share of the provisions along."""
    moved = _sums(cover, (cover.stage == Stage.SUBSTITUTION) & ~substitution.is_rated_guarantee(cover.pairs))
    chosen = wanted & positions.rows.irb & (moved > 0)
    some = positions.where(chosen)
    for lines in irb.provision_lines(some):
        place = some.rows.places_of(lines.rows.index)
        base = IrbExposures.of_positions(some).exposure.astype(object)[place]
        share = np.minimum(moved[chosen][place], base * PARTS)
        yield replace(lines, cents=-lines.cents.astype(object) * share // np.maximum(base, 1), scale=PARTS)


def _findings(cover: Cover, wanted: Mask) -> Iterator[Lines]:
    asked = wanted[cover.place]
    pairs = cover.pairs.where(asked)
    yield from refusal_lines(pairs.protections, pairs.positions, cover.refusals.where(asked))
    foreign = pairs.where(pairs.other_currency)
    yield from pairs.day.market.needing_rates(foreign.positions, foreign.protections.currency)


def _unknown_protections(day: Day, rows: Rows) -> Iterator[Lines]:
    def gap(number: int) -> Gap:
        name = day.book.names["protection"][number]
        return Gap(
            f"protection:{name}",
            Phrase("A link names protection {name}, which is not known.", name=name),
            "protection_link_unknown",
        )

    linked = rows.referred_by("protection_link", "position")
    protections = linked.follow("protection")
    # A removed protection is known: its links simply lapse.
    lost = linked.where(protections.at == NEVER)
    return noted(lost.follow("position"), lost.protection, gap)


def stray_protection_lines(day: Day, rows: Rows) -> Iterator[Lines]:
    """Findings for the protections of positions that `credit_lines` may never see."""
    if not links.in_use(day):
        return
    for stray, refusal in (
        (rows.at == NEVER, _UNKNOWN_POSITION),
        (rows.netting_set > 0, _NETTED),
        (rows.book == Booked.TRADING.code, _TRADED),
    ):
        protections, place, _ = links.pairs(day, rows.where(stray))
        live = protections.live
        named = rows.where(stray).where(place[live])
        yield from refusal_lines(protections.where(live), named, always(refusal, len(named)))


def unprotected_lines(positions: Positions, set_maturity: Array | None = None) -> Iterator[Lines]:
    """Each position by its own approach, whatever protects it."""
    if len(rated := positions.where(positions.rows.irb)):
        yield from irb.position_lines(
            rated, None if set_maturity is None else set_maturity[positions.rows.irb]
        )
        yield from floor_lines(rated)
    if len(others := positions.where(~positions.rows.irb)):
        yield from position_lines(others)


def _mitigated_lines(positions: Positions) -> Iterator[Lines]:
    day = positions.day
    yield from _unknown_protections(day, positions.rows)
    # What is left of a shared protection depends on positions that may lie outside the scope.
    shared = links.sharing(day, positions.rows)
    group = Positions.of(day, shared.where(shared.live))
    cover, wanted = cover_of(group), np.isin(group.rows.index, positions.rows.index)
    own = chain(unprotected_lines(positions), _taken_off(group, cover, wanted))
    yield from against_unsecured(group, cover.unsecured, own)
    yield from _put_on(group, cover, wanted)
    yield from _provisions_moved(group, cover, wanted)
    yield from _findings(cover, wanted)


def credit_lines(positions: Positions) -> Iterator[Lines]:
    """Of positions that are not netted, with the relief that their protections give."""
    protected = links.is_mitigated_position(positions.day, positions.rows)
    if protected.any():
        yield from _mitigated_lines(positions.where(protected))
    yield from unprotected_lines(positions.where(~protected))
