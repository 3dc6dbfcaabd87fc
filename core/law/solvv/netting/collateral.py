"""§§ 49(3), 94(6), 185, 187: financial collateral received under an agreement for derivatives."""

from fractions import Fraction

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows
from core.events.bank.mitigation import CollateralMethod, Dealing
from core.events.bank.netting import NettingTerms, ReceivedCollateral
from core.events.bank.trading import Booked
from core.law.common.credit.derivative_lines import counterparty_weights
from core.law.common.ledger.derivatives import Derivatives
from core.law.netting.recognition import agreement_of
from core.law.solvv.mitigation import haircuts
from core.law.solvv.netting.sets import Net, NettingSet
from core.law.solvv.netting.simple_method import weight_and_share
from core.law.solvv.standardised.rules import rules_of


def is_comprehensive(netting_set: NettingSet, claims: Rows) -> bool:
    """§ 180(1): internal ratings and the trading book know no other method."""
    chosen = netting_set.day.options.collateral_method is CollateralMethod.COMPREHENSIVE
    return chosen or bool((claims.irb | (claims.book == Booked.TRADING.code)).all())


def _is_eligible(netting_set: NettingSet, held: ReceivedCollateral, comprehensive: bool) -> bool:
    day, asset = netting_set.day, held.asset
    agreement = agreement_of(day, netting_set.id)
    own_paper = agreement is not None and asset.issuer == agreement.counterparty
    ended = asset.maturity_date is not None and asset.maturity_date < day.date
    if own_paper or ended or not haircuts.is_eligible(asset.kind, asset.quality_step, comprehensive):
        netting_set.leaves_out(Phrase("received_collateral that is not eligible (§§ 155, 156, 173(2))"))
        return False
    return True


def _value(netting_set: NettingSet, terms: NettingTerms, held: ReceivedCollateral) -> Fraction:
    """§§ 187, 193."""
    day, asset = netting_set.day, held.asset
    if not _is_eligible(netting_set, held, comprehensive=True):
        return Fraction(0)
    days = haircuts.HOLDING_DAYS[Dealing.CAPITAL_MARKET if terms.margin_calls else Dealing.SECURED_LENDING]
    haircut = haircuts.value_haircut(asset, day.date, days, terms.revaluation_days)
    if held.currency != terms.currency:
        haircut += haircuts.currency_haircut(days, terms.revaluation_days)
    return netting_set.in_euros(to_cents(held.amount), held.currency) * max(1 - haircut, Fraction(0))


def _with_substituted_parts(netting_set: NettingSet, terms: NettingTerms, claims: Rows, net: Net) -> Net:
    """§ 40(3): in the order stated, and only collateral that weighs less than every claim."""
    day, left, covered = netting_set.day, net.cents, []
    weights = counterparty_weights(rules_of(day), Derivatives(day, claims))
    own_pct = weights.array(lambda weight: weight.pct, object).min()
    for held in terms.received_collateral:
        if not _is_eligible(netting_set, held, comprehensive=False):
            continue
        if (found := weight_and_share(netting_set, terms, held)) is None:
            netting_set.leaves_out(Phrase("received_collateral whose issuer is not stated or not known"))
            continue
        weight, share = found
        cents = min(left, netting_set.in_euros(to_cents(held.amount), held.currency) * share)
        if weight.pct < own_pct and cents:
            left -= cents
            covered.append((weight, cents))
    reason = net.reason + "; " + Phrase("less the covered part")
    return Net(left, f"{net.paragraph}, § 40(3)", reason, tuple(covered)) if covered else net


def less_collateral(netting_set: NettingSet, claims: Rows, net: Net) -> Net:
    """A lower base gives the weighted value and the expected loss that the lower LGD of § 94 gives."""
    terms = netting_set.terms
    if terms is None or not terms.received_collateral:
        return net
    if given(claims.irb_lgd).any():
        netting_set.leaves_out(Phrase("its received_collateral, which an own LGD already reflects (§ 92)"))
        return net
    if not is_comprehensive(netting_set, claims):
        simple = netting_set.day.options.collateral_method is CollateralMethod.SIMPLE
        if simple and (claims.book == Booked.BANKING.code).all():
            return _with_substituted_parts(netting_set, terms, claims, net)
        netting_set.leaves_out(
            Phrase("its received_collateral, which needs the comprehensive collateral_method")
        )
        return net
    value = sum((_value(netting_set, terms, each) for each in terms.received_collateral), Fraction(0))
    reason = Phrase("{reason}, less collateral after haircuts", reason=net.reason)
    return Net(max(net.cents - value, Fraction(0)), f"{net.paragraph}, § 49(3)", reason)
