"""§§ 16 to 28: the exposure class and the risk weight.

A bare § is the WuSolvV. The SolvV has the same in §§ 25 to 38.
"""

from functools import cache, partial

from core.basics.language import Phrase
from core.book.rows import among
from core.engine.choice import ForAnyRow, by_value, decide
from core.engine.treatments import Weight
from core.events.vocabulary import WITHOUT_CREDIT_RISK, Kind, Sector
from core.law.common.credit.credit_rules import FULL_WEIGHT_PCT, CreditRules, Weights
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
    """§§ 26(1), 27, 28, 56(1)."""
    rows, other = rules.rows, partial(Weight, rules.rows.other_positions)
    cash_and_gold = partial(other, 0, rules.cite("§ 28(1)", solvv="§ 38(1)"))
    goods = partial(other, 100, rules.cite("§ 8 no. 4, § 28(3)", solvv="§ 10, § 38(3)"))
    return {
        Kind.FUND_SHARE: Weight(
            rows.fund_shares, 100, rules.cite("§ 26(1)", solvv="§ 36(1) no. 3"), Phrase("fund share")
        ),
        Kind.EQUITY: Weight(rows.equity, 100, rules.cite("§ 27", solvv="§ 37"), Phrase("equity")),
        Kind.CASH: cash_and_gold(Phrase("cash in hand")),
        Kind.GOLD: cash_and_gold(Phrase("gold bullion")),
        Kind.COMMODITY: goods(Phrase("stock of goods")),
        Kind.LEASE_RESIDUAL: other(
            100,
            rules.cite("§ 28(3) no. 3", solvv="§ 38(3) no. 3"),
            Phrase("residual value of a leased asset"),
        ),
        Kind.ITEMS_IN_COLLECTION: other(
            20, rules.cite("§ 28(2)", solvv="§ 38(2)"), Phrase("items in collection")
        ),
        Kind.PROPERTY: other(
            100, rules.cite("§ 28(3) no. 1", solvv="§ 38(3) no. 1"), Phrase("tangible asset")
        ),
        Kind.INVENTORY: goods(Phrase("inventory")),
        Kind.PREPAID_EXPENSE: other(
            100, rules.cite("§ 28(3) no. 2", solvv="§ 38(3) no. 2"), Phrase("prepaid expense")
        ),
        Kind.OTHER_ASSET: other(
            100, rules.cite("§ 8 no. 2, § 28(3)", solvv="§ 10 no. 2, § 38(3)"), Phrase("other asset")
        ),
        Kind.SECURITISATION: Weight(
            rows.securitisations,
            FULL_WEIGHT_PCT,
            rules.cite("§ 56(1)", solvv="§ 242"),
            Phrase("securitisation"),
        ),
    }


@cache
def _weight_by_sector(rules: CreditRules) -> dict[Sector, Weight]:
    rows = rules.rows
    return {
        Sector.ECB: Weight(
            rows.central_governments,
            0,
            rules.cite("§ 17(4)", solvv="§ 26 no. 3", annex_9=4),
            Phrase("European Central Bank"),
        ),
        Sector.DEVELOPMENT_BANK: Weight(
            rows.development_banks, 50, rules.cite("§ 20(1)", solvv="§ 29 no. 4"), Phrase("development bank")
        ),
        Sector.LISTED_DEVELOPMENT_BANK: Weight(
            rows.development_banks,
            0,
            rules.cite("§ 20(2)", solvv="§ 29 no. 1", annex_9=5),
            Phrase("listed development bank"),
        ),
        Sector.INTERNATIONAL_ORGANISATION: Weight(
            rows.international_organisations,
            0,
            rules.cite("§ 21", solvv="§ 30", annex_9=4),
            Phrase("international organisation"),
        ),
    }


def class_weights(rules: CreditRules, exposures: Exposures) -> Weights:
    """§ 16: the class follows from who owes the amount, or else from what the asset is."""
    by_code = {kind.code: weight for kind, weight in weight_by_kind(rules).items()}
    return decide(
        exposures,
        (
            rules.has_debtor(exposures.kind, exposures.counterparty.index),
            ForAnyRow(partial(_by_debtor, rules)),
        ),
        otherwise=lambda assets: by_value(assets.kind, by_code.__getitem__),
    )


def _by_debtor(rules: CreditRules, exposures: Exposures) -> Weights:
    sector = exposures.counterparty.sector
    bank = among(sector, _INSTITUTIONS)
    return decide(
        exposures,
        (
            ~exposures.counterparty.live,
            Weight(
                rules.rows.corporates,
                100,
                rules.cite("§ 24", solvv="§ 33 no. 2"),
                Phrase("unknown counterparty"),
            ),
        ),
        (
            among(sector, RETAIL_SECTORS) & ~among(exposures.kind, _SECURITIES),
            ForAnyRow(partial(retail, rules)),
        ),
        (bank & (exposures.kind == Kind.COVERED_BOND.code), partial(covered_bonds, rules)),
        (bank, partial(institutions, rules)),
        (sector == Sector.CENTRAL_GOVERNMENT.code, partial(central_governments, rules)),
        (
            sector == Sector.REGIONAL_GOVERNMENT.code,
            with_home_weight(
                partial(regional_governments, rules),
                rules.rows.regional_governments,
                rules.cite("§ 18(3)", solvv="§ 27 no. 2"),
            ),
        ),
        (
            sector == Sector.CHURCH.code,
            like_institutions(
                rules,
                rules.rows.regional_governments,
                rules.cite("§ 18(1)", solvv="§ 27 no. 4"),
                Phrase("church"),
            ),
        ),
        (
            sector == Sector.PUBLIC_BODY.code,
            with_home_weight(
                partial(public_bodies, rules),
                rules.rows.public_bodies,
                rules.cite("§ 19(4)", solvv="§ 28 no. 3"),
                in_eea_too=True,
            ),
        ),
        *((sector == which.code, weight) for which, weight in _weight_by_sector(rules).items()),
        otherwise=partial(corporates, rules),
    )
