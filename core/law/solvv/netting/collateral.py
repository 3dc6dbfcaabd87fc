"""§§ 49(3), 94(6), 187: financial collateral received under an agreement for derivatives."""

from fractions import Fraction

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows
from core.events.bank.mitigation import CollateralMethod, Dealing
from core.events.bank.netting import NettingTerms, ReceivedCollateral
from core.events.bank.trading import Booked
from core.law.netting.recognition import agreement_of
from core.law.solvv.mitigation import haircuts
from core.law.solvv.netting.sets import Net, NettingSet


def is_comprehensive(netting_set: NettingSet, claims: Rows) -> bool:
    """§ 180(1): internal ratings and the trading book know no other method."""
    chosen = netting_set.day.options.collateral_method is CollateralMethod.COMPREHENSIVE
    return chosen or bool((claims.irb | (claims.book == Booked.TRADING.code)).all())


def _value(netting_set: NettingSet, terms: NettingTerms, held: ReceivedCollateral) -> Fraction:
    """§§ 187, 193."""
    day, asset = netting_set.day, held.asset
    agreement = agreement_of(day, netting_set.id)
    own_paper = agreement is not None and asset.issuer == agreement.counterparty
    ended = asset.maturity_date is not None and asset.maturity_date < day.date
    if own_paper or ended or not haircuts.is_eligible(asset.kind, asset.quality_step):
        netting_set.leaves_out(Phrase("received_collateral that is not eligible (§§ 155, 156, 173(2))"))
        return Fraction(0)
    days = haircuts.HOLDING_DAYS[Dealing.CAPITAL_MARKET if terms.margin_calls else Dealing.SECURED_LENDING]
    haircut = haircuts.value_haircut(asset, day.date, days, terms.revaluation_days)
    if held.currency != terms.currency:
        haircut += haircuts.currency_haircut(days, terms.revaluation_days)
    return netting_set.in_euros(to_cents(held.amount), held.currency) * max(1 - haircut, Fraction(0))


def less_collateral(netting_set: NettingSet, claims: Rows, net: Net) -> Net:
    """A lower base gives the weighted value and the expected loss that the lower LGD of § 94 gives."""
    terms = netting_set.terms
    if terms is None or not terms.received_collateral:
        return net
    if given(claims.irb_lgd).any():
        netting_set.leaves_out(Phrase("its received_collateral, which an own LGD already reflects (§ 92)"))
        return net
    if not is_comprehensive(netting_set, claims):
        netting_set.leaves_out(
            Phrase("its received_collateral, which needs the comprehensive collateral_method")
        )
        return net
    value = sum((_value(netting_set, terms, each) for each in terms.received_collateral), Fraction(0))
    reason = Phrase("{reason}, less collateral after haircuts", reason=net.reason)
    return Net(max(net.cents - value, Fraction(0)), f"{net.paragraph}, § 49(3)", reason)
