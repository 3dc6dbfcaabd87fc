"""§§ 40, 88(2), 185: the weight that a covered part takes instead of the debtor's."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import Choice, by_value, decide
from core.engine.treatments import Weight
from core.events.bank.irb import IrbClass
from core.events.bank.mitigation import DEBT, FUNDS, AssetKind, ProtectionKind, RepoRelief
from core.events.vocabulary import Kind, Sector, TreatedAs
from core.law.common.credit.exposures import Exposures
from core.law.solvv.form import Row
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.irb.formulas import FULL_LOSS, SCALING_FACTOR, risk_weight
from core.law.solvv.irb.parameters import MINIMUM_PD, as_floats
from core.law.solvv.mitigation.pairs import Pairs
from core.law.solvv.standardised.rules import risk_weights

COMPANIES = frozenset({Sector.CORPORATE, Sector.SME})
SENIOR_LGD = 0.45
FLOOR = (20, "§ 185(2)")
SOVEREIGN_SHARE = Fraction(80, 100)  # § 185(5) no. 2
SHARES = Weight(Row.EQUITY, 100, "§ 37", Phrase("shares"))
WEIGHT_OF_ASSET = {
    **dict.fromkeys(
        (AssetKind.CASH, AssetKind.GOLD), Weight(Row.OTHER_POSITIONS, 0, "§ 38", Phrase("cash, gold"))
    ),
    **dict.fromkeys(FUNDS, Weight(Row.FUND_SHARES, 100, "§ 36", Phrase("fund share"))),
}
_COMPANY_BOND_PCT = {1: 20, 2: 50, 3: 100}
_INSURANCE_PCT = {20: 20, 50: 35, 100: 70}
"""Table 11a, by the insurer's weight. 150 stays 150."""


def weights_owed_by(pairs: Pairs, column: str) -> Choice[Weight]:
    """§ 40(1): as if the provider or issuer owed the position, in the protection's currency."""
    own = Exposures.of_positions(pairs.day, pairs.positions)
    # The short term of a loan says nothing about the bond that secures it.
    dated = column == "provider"
    return risk_weights(
        Exposures(
            pairs.day,
            np.full(len(pairs), Kind.BOND.code),  # A security is never retail, so a rating counts.
            pairs.protections.follow(column),
            pairs.protections.currency,
            own.funded_in_currency & ~pairs.other_currency,
            own.start_date * dated,
            own.maturity_date if dated else pairs.protections.asset_maturity_date,
            np.zeros(len(pairs), np.bool_),
        )
    )


def company_bond(step: int) -> Weight:
    return Weight(Row.CORPORATES, _COMPANY_BOND_PCT.get(step, 150), "§ 33", Phrase("company bond"))


def _company_bonds(pairs: Pairs) -> Choice[Weight]:
    return by_value(pairs.protections.asset_quality_step, company_bond)


def asset_weights(pairs: Pairs) -> Choice[Weight]:
    debt = pairs.holding(*DEBT)
    return decide(
        pairs,
        (debt & among(pairs.protections.follow("asset_issuer").sector, COMPANIES), _company_bonds),
        (debt, lambda some: weights_owed_by(some, "asset_issuer")),
        *((pairs.holding(kind), weight) for kind, weight in WEIGHT_OF_ASSET.items()),
        otherwise=SHARES,
    )


def is_riskless(pairs: Pairs) -> Mask:
    """§ 185(3) nos. 1 and 2, (5): cash, or sovereign debt of 0 %, in the position's currency."""
    weightless = asset_weights(pairs).array(lambda weight: weight.pct == 0)
    return np.asarray(
        pairs.holding(AssetKind.CASH, AssetKind.SOVEREIGN_DEBT) & weightless & ~pairs.other_currency
    )


def has_repo_relief(pairs: Pairs, *reliefs: RepoRelief) -> Mask:
    rows = pairs.positions
    safe = ~rows.lent_asset | among(rows.lent_asset_kind, {AssetKind.CASH, AssetKind.SOVEREIGN_DEBT})
    return np.asarray(among(rows.secured_repo_relief, reliefs) & safe & is_riskless(pairs))


def covered_by(asset: Weight, least: tuple[int, str]) -> Weight:
    """The asset's weight, but not less than the percentage of a paragraph."""
    pct, paragraph = least
    reason = Phrase("covered by collateral: {reason}", reason=asset.reason)
    return Weight(asset.row, max(asset.pct, pct), paragraph, reason)


def _collateral_weights(pairs: Pairs) -> Choice[Weight]:
    """§ 185."""
    terms: Choice[tuple[int, str]] = decide(
        pairs,
        (has_repo_relief(pairs, RepoRelief.CORE_PARTICIPANT), (0, "§ 185(3)")),
        (has_repo_relief(pairs, RepoRelief.OTHER_PARTICIPANT), (10, "§ 185(3)")),
        (is_riskless(pairs), (0, "§ 185(5)")),
        otherwise=FLOOR,
    )
    return asset_weights(pairs).combine(terms, covered_by)


def _insurance_weight(insurer: Weight) -> Weight:
    pct = next((pct for limit, pct in _INSURANCE_PCT.items() if insurer.pct <= limit), 150)
    return Weight(insurer.row, pct, "§ 40(1) no. 3", Phrase("covered by a life insurance"))


def _guarantor_weight(weight: Weight) -> Weight:
    return weight.within(weight.row, "§ 40(1) no. 1", Phrase("guaranteed"))


def substitute_weights(pairs: Pairs) -> Choice[Weight]:
    insured = pairs.of_kind(ProtectionKind.LIFE_INSURANCE)
    return decide(
        pairs,
        (pairs.of_kind(ProtectionKind.FINANCIAL), _collateral_weights),
        (insured, lambda some: weights_owed_by(some, "provider").map(_insurance_weight)),
        otherwise=lambda some: weights_owed_by(some, "provider").map(_guarantor_weight),
    )


def is_rated_guarantee(pairs: Pairs) -> Mask:
    return np.asarray(pairs.positions.irb & given(pairs.protections.provider_pd))


def _irb_classes(providers: Rows) -> Array:
    """§§ 74, 75."""
    states = {Sector.CENTRAL_GOVERNMENT, Sector.ECB, Sector.LISTED_DEVELOPMENT_BANK}
    state = among(providers.sector, states | {Sector.INTERNATIONAL_ORGANISATION})
    state |= (providers.treated_as == TreatedAs.CENTRAL_GOVERNMENT.code) & (
        providers.sector != Sector.INSTITUTION.code
    )
    return np.select(
        [state, among(providers.sector, COMPANIES)],
        [IrbClass.CENTRAL_GOVERNMENT.code, IrbClass.CORPORATE.code],
        IrbClass.INSTITUTION.code,
    )


def on_guarantors(exposures: IrbExposures, protections: Rows) -> IrbExposures:
    """§§ 88(2), 92(2)."""
    classes = _irb_classes(protections.follow("provider"))
    floor = np.where(classes == IrbClass.CENTRAL_GOVERNMENT.code, 0, MINIMUM_PD)
    return replace(
        exposures,
        irb_class=classes,
        pd=np.maximum(as_floats(protections.provider_pd), floor),
        lgd=np.full(len(exposures), SENIOR_LGD),
        turnover=np.full(len(exposures), np.nan),
    )


def burden_pct(some: IrbExposures) -> Array:
    """Weight and expected loss together. It only decides whether a guarantee is worth using."""
    burden = FULL_LOSS * some.pd * some.lgd
    live = some.where(some.pd < 1)
    burden[some.pd < 1] += SCALING_FACTOR * risk_weight(
        live.irb_class, live.pd, live.lgd, live.maturity, live.turnover
    )
    return np.asarray(100 * burden)
