"""§§ 154 to 184: why a protection gives a position no relief."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from core.basics.dates import NO_DATE, months_later
from core.basics.exact import Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import Choice, by_value, decide
from core.engine.lines import Doubt, Gap, Lines, counting
from core.events.bank.mitigation import AT_AN_INSTITUTION, DEBT, GUARANTEES, AssetKind, ProtectionKind
from core.events.bank.trading import Booked
from core.events.vocabulary import OWED_BY_COUNTERPARTY, Kind, Repo, Sector
from core.law.solvv.group import names_a_member
from core.law.solvv.mitigation import haircuts
from core.law.solvv.mitigation.pairs import ASSET_KINDS, Pairs, per_case
from core.law.solvv.mitigation.substitution import COMPANIES, is_rated_guarantee, weights_owed_by

_INSTITUTIONS = frozenset({Sector.INSTITUTION, Sector.CENTRAL_COUNTERPARTY})
_ALWAYS_SOVEREIGN = frozenset(
    {Sector.CENTRAL_GOVERNMENT, Sector.ECB, Sector.LISTED_DEVELOPMENT_BANK, Sector.INTERNATIONAL_ORGANISATION}
)
_PUBLIC = frozenset({Sector.PUBLIC_BODY, Sector.CHURCH})
_PROVIDERS = _ALWAYS_SOVEREIGN | _INSTITUTIONS | {Sector.REGIONAL_GOVERNMENT, Sector.DEVELOPMENT_BANK}
_STEP_2_PCT = 50


class Refusal(NamedTuple):
    kind: type[Gap | Doubt]
    why: Phrase
    code: str


ineligible = partial(Refusal, Doubt, code="protection_ineligible")
_missing = partial(Refusal, Gap, code="protection_input_missing")
_unsupported = partial(Refusal, Gap, code="protection_unsupported")
_mismatch = partial(Refusal, Doubt, code="protection_maturity_mismatch")
_not_running = partial(Refusal, Doubt, code="protection_not_running")
no_benefit = partial(Refusal, Doubt, code="protection_no_benefit")

Cases = Iterator[tuple[Mask, Refusal]]


def _of_structure(pairs: Pairs) -> Cases:
    held = pairs.protections
    yield (
        held.tranched,
        _unsupported(Phrase("it is tranched, so state each part as a securitisation position (§ 154(2))")),
    )
    yield (
        held.nth_to_default,
        _unsupported(Phrase("omit nth_to_default, and name only the one position that § 168 selects")),
    )


def _of_position(pairs: Pairs) -> Cases:
    rows = pairs.positions
    claim = among(rows.kind, OWED_BY_COUNTERPARTY) & (rows.repo != Repo.RECEIVED.code)
    claim &= rows.book == Booked.BANKING.code
    claim |= (rows.kind == Kind.LEASE_RESIDUAL.code) & pairs.of_kind(ProtectionKind.GUARANTEE)  # § 171a
    yield ~claim, ineligible(Phrase("only our own claims and off-balance positions take protection"))
    yield given(rows.irb_lgd), no_benefit(Phrase("an own LGD already reflects it (§ 92)"))
    special = ~given(rows.irb_pd) | given(rows.irb_guarantor_pd) | given(rows.irb_dilution_pd)
    yield (
        rows.irb & special,
        _unsupported(Phrase("it is not supported with a slot, double default or dilution")),
    )
    yield (
        pairs.through_lgd & ~rows.irb,
        ineligible(Phrase("this kind counts only under internal ratings (§ 158)")),
    )
    unchosen = pairs.day.options.collateral_method is None
    yield pairs.simple & unchosen, _missing(Phrase("the entity states no collateral_method (§ 180)"))


def _of_terms(pairs: Pairs) -> Cases:
    held, today = pairs.protections, pairs.day.ordinal
    inside = names_a_member(pairs.day, held, "provider") | names_a_member(pairs.day, held, "asset_issuer")
    yield inside, ineligible(Phrase("a member of the group provides or issued it (§ 3(1))"))
    yield ~held.requirements_met, ineligible(Phrase("the minimum requirements are not met (§§ 172 to 178)"))
    yield held.start_date > today, _not_running(Phrase("it has not begun"))
    for end in (held.maturity_date, held.asset_maturity_date):
        yield (end != NO_DATE) & (end < today), _not_running(Phrase("it has ended"))
    yield pairs.exchange_rate == 0, _missing(Phrase("an exchange rate is missing"))
    moving = ~pairs.holding(AssetKind.CASH) | pairs.positions.lent_asset
    cut = (pairs.comprehensive & moving) | (pairs.other_currency & ~pairs.simple & ~pairs.through_lgd)
    yield cut & ~given(held.revaluation_days), _missing(Phrase("its haircut needs revaluation_days (§ 194)"))


def _of_maturity(pairs: Pairs) -> Cases:
    held, rows = pairs.protections, pairs.positions
    short = pairs.maturity_factor < 1
    sooner = (held.maturity_date != NO_DATE) & (
        (held.maturity_date < rows.maturity_date) | (rows.maturity_date == NO_DATE)
    )
    yield pairs.simple & sooner, _mismatch(Phrase("it may end before the position (§ 185(1))"))
    barred = pairs.through_lgd | rows.irb_short_term
    yield short & barred, _mismatch(Phrase("it may end before the position (§§ 183, 184)"))
    ending = (held.maturity_date < months_later(pairs.day.ordinal, 3)) | (pairs.maturity_factor == 0)
    yield short & ending, _mismatch(Phrase("it ends before the position and within three months (§ 184)"))
    yield (
        short & (held.start_date == NO_DATE),
        _missing(Phrase("a maturity mismatch needs start_date (§ 184)")),
    )
    brief = held.maturity_date < months_later(np.maximum(held.start_date, 1), 12)
    yield short & brief, _mismatch(Phrase("it ends before the position and runs for under a year (§ 184)"))


def _of_asset(pairs: Pairs) -> Cases:
    held, financial = pairs.protections, pairs.of_kind(ProtectionKind.FINANCIAL)
    eligible = per_case(
        lambda kind, step, full: haircuts.is_eligible(ASSET_KINDS.get(kind, AssetKind.OTHER), step, full),
        held.asset_kind,
        held.asset_quality_step,
        pairs.comprehensive,
    ).astype(np.bool_)
    yield (
        financial & ~eligible,
        ineligible(Phrase("the asset is not eligible under the method (§§ 155, 156)")),
    )
    issuer, debtor = held.follow("asset_issuer"), pairs.positions.follow("counterparty")
    issued = pairs.holding(*DEBT, AssetKind.INDEX_EQUITY, AssetKind.LISTED_EQUITY)
    yield issued & ~issuer.live, _missing(Phrase("its issuer is not stated or not known (§ 173(2))"))
    related = (issuer.index == debtor.index) | ((issuer.group > 0) & (issuer.group == debtor.group))
    yield issued & related, ineligible(Phrase("the debtor or its group issued it (§ 173(2))"))
    sovereign = among(issuer.sector, _ALWAYS_SOVEREIGN | _PUBLIC | {Sector.REGIONAL_GOVERNMENT})
    unfit = pairs.holding(AssetKind.SOVEREIGN_DEBT) & ~sovereign
    unfit |= pairs.holding(AssetKind.UNRATED_BANK_DEBT) & ~among(issuer.sector, _INSTITUTIONS)
    yield (
        unfit,
        Refusal(
            Gap,
            Phrase("the issuer's sector does not fit the kind of asset (§ 155(1))"),
            "protection_issuer_mismatch",
        ),
    )


def _of_provider(pairs: Pairs) -> Cases:
    held, guarantee = pairs.protections, pairs.of_kind(*GUARANTEES)
    provider = held.follow("provider")
    yield (held.provider > 0) & ~provider.live, _missing(Phrase("its provider is not known"))
    yield held.provider == pairs.positions.counterparty, ineligible(Phrase("the debtor itself provides it"))
    elsewhere = pairs.of_kind(*AT_AN_INSTITUTION) & ~among(provider.sector, _INSTITUTIONS)
    yield elsewhere, ineligible(Phrase("its provider is no institution (§§ 169, 171)"))
    rated = is_rated_guarantee(pairs)
    unplaced = guarantee & pairs.positions.irb & ~rated & ~held.provider_standardised
    yield unplaced, _missing(Phrase("it needs provider_pd or provider_standardised (§ 163(3))"))
    company = guarantee & among(provider.sector, COMPANIES)
    sound = rated & held.provider_equals_step_2 & ~given(provider.ratings)
    if company.any():
        weights = weights_owed_by(pairs.where(company), "provider")
        sound[company] |= weights.array(lambda weight: weight.pct <= _STEP_2_PCT)
    listed = among(provider.sector, _PROVIDERS) | (
        among(provider.sector, _PUBLIC) & (provider.treated_as > 0)
    )
    yield guarantee & ~listed & ~(company & sound), ineligible(Phrase("its provider is not eligible (§ 163)"))


def refusals(pairs: Pairs) -> Choice[Refusal | None]:
    """The first reason that applies."""
    checks = (_of_structure, _of_position, _of_terms, _of_asset, _of_provider, _of_maturity)
    return decide(pairs, *(case for check in checks for case in check(pairs)), otherwise=None)


def refusal_lines(protections: Rows, positions: Rows, reasons: Choice[Refusal | None]) -> Iterator[Lines]:
    def finding(name: str, refusal: Refusal | None) -> Gap | Doubt:
        assert refusal is not None
        return refusal.kind(
            f"protection:{name}",
            Phrase("Protection {name} gives no relief: {why}.", name=name, why=refusal.why),
            refusal.code,
        )

    if (refused := reasons.array(bool)).any():
        names = by_value(protections.index[refused], protections.table.ids.__getitem__)
        findings = names.combine(by_value(reasons.codes[refused], reasons.options.__getitem__), finding)
        yield counting(positions.where(refused), findings)
