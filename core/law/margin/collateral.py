"""What collateral counts for: requirements 4 and 5, and Annex B."""

from decimal import Decimal
from fractions import Fraction

from core.basics.dates import months_later
from core.basics.exact import round_half_up
from core.basics.language import Phrase, cited
from core.events.margin import BONDS, Collateral, CollateralAsset, Rehypothecation
from core.law.margin.ledger import Ledger, line, total
from core.law.margin.netting_sets import NettingSet
from core.law.margin.scope import Groups

_TERMS = (Phrase("under 1 year"), Phrase("1 to 5 years"), Phrase("over 5 years"))
# Annex B, in per cent; for bonds by those terms
_HAIRCUTS = {
    CollateralAsset.CASH: ("0",),
    CollateralAsset.GOVERNMENT_BOND: ("0.5", "2", "4"),
    CollateralAsset.CORPORATE_BOND: ("1", "4", "8"),
    CollateralAsset.COVERED_BOND: ("1", "4", "8"),
    CollateralAsset.EQUITY: ("15",),
    CollateralAsset.GOLD: ("15",),
}
CURRENCY_ADD_ON = 8  # Annex B
_CONDITIONS = [name for name, field in Rehypothecation.model_fields.items() if field.annotation is bool]

_ASSET_NAMES = {
    CollateralAsset.CASH: Phrase("cash"),
    CollateralAsset.GOVERNMENT_BOND: Phrase("government_bond"),
    CollateralAsset.CORPORATE_BOND: Phrase("corporate_bond"),
    CollateralAsset.COVERED_BOND: Phrase("covered_bond"),
    CollateralAsset.EQUITY: Phrase.worded("equity", "Aktien"),
    CollateralAsset.GOLD: Phrase("gold"),
}
_DIRECTIONS = {"received": Phrase("received"), "posted": Phrase("posted")}

Objection = tuple[str, Phrase]
"""A requirement's number and the reason."""


def haircut(holding: Collateral, ordinal: int, currency: str) -> tuple[Fraction, Phrase]:
    band, reason = 0, _ASSET_NAMES[holding.asset]
    if holding.asset in BONDS and holding.maturity_date:
        end = holding.maturity_date.toordinal()
        band = int(end >= months_later(ordinal, 12)) + int(end > months_later(ordinal, 60))
        reason += ", " + _TERMS[band]
    pct = _HAIRCUTS[holding.asset][band]
    reason += Phrase(": haircut {pct} %", pct=Decimal(pct))
    # Gold is denominated in no currency.
    if holding.currency == currency or holding.asset is CollateralAsset.GOLD:
        return Fraction(pct), reason
    add_on = Phrase(
        "{currency_add_on} % for {currency} against {currency_2}",
        currency_add_on=CURRENCY_ADD_ON,
        currency=holding.currency,
        currency_2=currency,
    )
    return Fraction(pct) + CURRENCY_ADD_ON, Phrase("{reason}, and {add_on}", reason=reason, add_on=add_on)


def _poster(ledger: Ledger, each: NettingSet, groups: Groups, holding: Collateral) -> tuple[str | None, ...]:
    if holding.direction == "received":
        return each.counterparty, each.group
    return ledger.day.entity, groups.own.id if groups.own else None


def _ineligible(ledger: Ledger, holding: Collateral, issued_by_poster: bool) -> Objection | None:
    if holding.asset not in _HAIRCUTS:
        return "4.1", Phrase("not among the eligible assets")
    if holding.high_quality is False:
        return "4.1", Phrase("not of high quality")
    if holding.main_index is False:
        return "4.1", Phrase("not in a main index")
    if holding.maturity_date and holding.maturity_date < ledger.day.date:
        return "4.1", Phrase("matured on {maturity_date}", maturity_date=holding.maturity_date)
    if issued_by_poster and holding.asset not in (CollateralAsset.CASH, CollateralAsset.GOLD):
        return "principle 4", Phrase("issued by the party that posts it, or by its group")
    return None


def _unprotected(holding: Collateral, passed_to_posters_group: bool) -> Objection | None:
    """Variation margin may be used freely, 5(iii)."""
    if holding.purpose != "initial":
        return None
    if not holding.segregated:
        return "5.1", Phrase("initial margin that is not segregated")
    if (reuse := holding.rehypothecation) is None:
        return None
    if reuse.times > 1:
        return "5(iv)", Phrase("rehypothecated more than once")
    if passed_to_posters_group:
        return "5(v)", Phrase("rehypothecated within the customer's group")
    if unmet := [name for name in _CONDITIONS if not getattr(reuse, name)]:
        return "5(v)", Phrase("rehypothecated without {unmet}", unmet=", ".join(unmet))
    return None


def _credit(ledger: Ledger, each: NettingSet, groups: Groups, holding: Collateral, part: str) -> int | None:
    subject, direction = f"collateral:{holding.id}", _DIRECTIONS[holding.direction]
    party, group = _poster(ledger, each, groups, holding)
    issuer, reuse = holding.issuer, holding.rehypothecation
    objection = _ineligible(ledger, holding, issuer is not None and groups.related(issuer, party, group))
    unprotected = _unprotected(holding, reuse is not None and groups.related(reuse.third_party, party, group))
    if holding.direction == "received":
        objection = objection or unprotected
    elif unprotected:
        # The collector's failing is no reason to hand it more.
        ledger.warn(
            subject,
            Phrase(
                "Posted collateral {id} is {unprotected} ({requirement}).",
                id=holding.id,
                unprotected=unprotected[1],
                requirement=unprotected[0],
            ),
            "collateral_unprotected",
        )
    if objection:
        requirement, reason = objection
        ledger.warn(
            subject,
            Phrase(
                "Collateral {id} counts for nothing: {reason} ({requirement}).",
                id=holding.id,
                reason=reason,
                requirement=cited(requirement),
            ),
            "collateral_ineligible",
        )
        reason = Phrase("{direction}, no credit: {reason}", direction=direction, reason=reason)
        each.lines.append(line(part, subject, requirement, reason, 0))
        return 0
    value = ledger.exact(holding.market_value, holding.currency)
    if value is None or each.terms is None:
        lacking = Phrase("an exchange rate") if value is None else Phrase("the currency of the margin terms")
        reason = Phrase("{direction}, lacks {lacking}", direction=direction, lacking=lacking)
        each.lines.append(line(part, subject, "Annex B", reason, base=value))
        return None
    pct, reason = haircut(holding, ledger.day.ordinal, each.terms.currency)
    credit = round_half_up(value * (100 - pct) / 100)
    reason = Phrase("{direction} {asset}", direction=direction, asset=reason)
    each.lines.append(line(part, subject, "Annex B", reason, credit, value, 100 - pct))
    return credit


def held(
    ledger: Ledger, each: NettingSet, groups: Groups, purpose: str, direction: str, part: str
) -> int | None:
    own = (one for one in each.collateral if (one.purpose, one.direction) == (purpose, direction))
    return total(*(_credit(ledger, each, groups, holding, part) for holding in own))
