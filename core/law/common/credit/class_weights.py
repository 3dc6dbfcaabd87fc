"""§§ 16 to 28: the exposure class and the risk weight.

A bare § is the WuSolvV. The SolvV has the same in §§ 25 to 38.
"""

from functools import cache, partial

from core.basics.language import Phrase
from core.book.rows import among
from core.engine.choice import by_value, decide
from core.engine.treatments import Weight
from core.events.vocabulary import WITHOUT_CREDIT_RISK, Kind, Sector
from core.law.common.credit.credit_rules import CreditRules, Weights
from core.law.common.credit.debtor_groups import RETAIL_SECTORS
from core.law.common.credit.debtor_weights import (
    corporates,
    covered_bonds,
    institutions,
    like_institutions,
    public_bodies,
    regional_governments,
    retail,
)
from core.law.common.credit.exposures import Exposures
from core.law.common.credit.state_weights import (
    central_governments,
    with_home_weight,
)

WEIGHTED_KINDS = frozenset(Kind) - WITHOUT_CREDIT_RISK

_INSTITUTIONS = frozenset({Sector.INSTITUTION, Sector.CENTRAL_COUNTERPARTY})
_SECURITIES = frozenset({Kind.BOND, Kind.COVERED_BOND})


@cache
def weight_by_kind(rules: CreditRules) -> dict[Kind, Weight]:
    return {
        Kind.FUND_SHARE: Weight(rules.rows.fund_shares, 100, rules.cite.fund, Phrase("fund share")),
        Kind.EQUITY: Weight(rules.rows.equity, 100, rules.cite.equity, Phrase("equity")),
        Kind.CASH: Weight(rules.rows.other_positions, 0, rules.cite.cash_and_gold, Phrase("cash in hand")),
        Kind.GOLD: Weight(rules.rows.other_positions, 0, rules.cite.cash_and_gold, Phrase("gold bullion")),
        Kind.COMMODITY: Weight(rules.rows.other_positions, 100, rules.cite.goods, Phrase("stock of goods")),
        Kind.LEASE_RESIDUAL: Weight(
            rules.rows.other_positions,
            100,
            rules.cite.lease_residual,
            Phrase("residual value of a leased asset"),
        ),
        Kind.ITEMS_IN_COLLECTION: Weight(
            rules.rows.other_positions, 20, rules.cite.in_collection, Phrase("items in collection")
        ),
        Kind.PROPERTY: Weight(rules.rows.other_positions, 100, rules.cite.tangible, Phrase("tangible asset")),
        Kind.INVENTORY: Weight(rules.rows.other_positions, 100, rules.cite.goods, Phrase("inventory")),
        Kind.PREPAID_EXPENSE: Weight(
            rules.rows.other_positions, 100, rules.cite.prepaid, Phrase("prepaid expense")
        ),
        Kind.OTHER_ASSET: Weight(
            rules.rows.other_positions, 100, rules.cite.other_asset, Phrase("other asset")
        ),
        Kind.SECURITISATION: Weight(
            rules.rows.securitisations,
            rules.full_weight_pct,
            rules.cite.securitisation,
            Phrase("securitisation"),
        ),
    }


@cache
def _weight_by_sector(rules: CreditRules) -> dict[Sector, Weight]:
    return {
        Sector.ECB: Weight(
            rules.rows.central_governments, 0, rules.cite.ecb, Phrase("European Central Bank")
        ),
        Sector.DEVELOPMENT_BANK: Weight(
            rules.rows.development_banks, 50, rules.cite.development_bank, Phrase("development bank")
        ),
        Sector.LISTED_DEVELOPMENT_BANK: Weight(
            rules.rows.development_banks,
            0,
            rules.cite.listed_development_bank,
            Phrase("listed development bank"),
        ),
        Sector.INTERNATIONAL_ORGANISATION: Weight(
            rules.rows.international_organisations,
            0,
            rules.cite.international_organisation,
            Phrase("international organisation"),
        ),
    }


def class_weights(rules: CreditRules, exposures: Exposures) -> Weights:
    """§ 16: the class follows from who owes the amount, or else from what the asset is."""
    by_code = {kind.code: weight for kind, weight in weight_by_kind(rules).items()}
    return decide(
        exposures,
        (rules.has_debtor(exposures.kind, exposures.counterparty.index), partial(_by_debtor, rules)),
        otherwise=lambda assets: by_value(assets.kind, by_code.__getitem__),
    )


def _by_debtor(rules: CreditRules, exposures: Exposures) -> Weights:
    sector = exposures.counterparty.sector
    bank = among(sector, _INSTITUTIONS)
    return decide(
        exposures,
        (
            ~exposures.counterparty.live,
            Weight(rules.rows.corporates, 100, rules.cite.corporate, Phrase("unknown counterparty")),
        ),
        (among(sector, RETAIL_SECTORS) & ~among(exposures.kind, _SECURITIES), partial(retail, rules)),
        (bank & (exposures.kind == Kind.COVERED_BOND.code), partial(covered_bonds, rules)),
        (bank, partial(institutions, rules)),
        (sector == Sector.CENTRAL_GOVERNMENT.code, partial(central_governments, rules)),
        (
            sector == Sector.REGIONAL_GOVERNMENT.code,
            with_home_weight(
                partial(regional_governments, rules),
                rules.rows.regional_governments,
                rules.cite.region_abroad,
            ),
        ),
        (
            sector == Sector.CHURCH.code,
            like_institutions(rules, rules.rows.regional_governments, rules.cite.region, Phrase("church")),
        ),
        (
            sector == Sector.PUBLIC_BODY.code,
            with_home_weight(
                partial(public_bodies, rules),
                rules.rows.public_bodies,
                rules.cite.public_body_abroad,
                in_eea_too=True,
            ),
        ),
        *((sector == which.code, weight) for which, weight in _weight_by_sector(rules).items()),
        otherwise=partial(corporates, rules),
    )
