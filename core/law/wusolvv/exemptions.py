"""Why a position or a trade has no line that counts. Each case asks the rule that left it out."""

from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.day import Day
from core.engine.lines import Gap, Totals
from core.engine.regime import Exemption
from core.events.vocabulary import Kind, Repo
from core.law.common.credit.settlement_risk import SETTLEMENT_RISK_PCT, settlement_risk_lines
from core.law.common.ledger.derivatives import running_derivatives
from core.law.common.ledger.open_trades import SpotTrades, outside_outages, spot_trades
from core.law.wusolvv.credit import RULES

_BY_KIND = {
    Kind.LIABILITY.code: Exemption("§ 7(1)", Phrase("no credit risk: a liability is no claim")),
    Kind.UNBILLED_SERVICE_CHARGES.code: Exemption(
        "§ 8 no. 4", Phrase("no credit risk: service charges not yet billed to tenants are excepted")
    ),
    Kind.OTHER_MARKET.code: Exemption("§ 67", Phrase("no credit risk: it counts as other market risk only")),
    Kind.GUARANTEE_RECEIVED.code: Exemption("§ 7(1)", Phrase("no credit risk: a guarantee in our favour")),
    Kind.CREDIT_LINE_RECEIVED.code: Exemption(
        "§ 7(1)", Phrase("no credit risk: a credit line in our favour")
    ),
}


def _of_position(position: Rows) -> Exemption:
    if by_kind := _BY_KIND.get(int(position.kind[0])):
        return by_kind
    if position.repo[0] == Repo.RECEIVED.code:
        return Exemption(
            "§§ 7(2), 8 no. 1", Phrase("no credit risk: received under a repo, so the giver bears it")
        )
    return Exemption("§§ 7(3), 51", Phrase("no credit risk: securitised, and the risk has been transferred"))


def _of_spot_trade(day: Day, spot: SpotTrades) -> Exemption:
    if spot.open_asset[0] <= 0 and spot.open_cash[0] <= 0:
        return Exemption("§§ 11, 12", Phrase("no open risk: both legs are settled"))
    if not len(outside_outages(day, spot)):
        return Exemption("§§ 11(2), 12(2)", Phrase("left out while its settlement system is down"))
    days_late = int(spot.days_late(day)[0])
    if any(Totals(settlement_risk_lines(RULES, day, spot)).of(Gap)):
        return Exemption("§ 15", Phrase("left out of settlement risk, because a price or rate is missing"))
    if spot.performed_ahead[0] > 0:
        return Exemption(
            "§ 11(1)", Phrase("no free delivery yet: across a border, one business day is allowed")
        )
    if spot.open_on_both_legs[0] <= 0:
        return Exemption("§ 11(1)", Phrase("no free delivery: the counterparty has performed first"))
    if days_late < (first := min(SETTLEMENT_RISK_PCT)):
        return Exemption(
            "§ 15",
            Phrase("no settlement risk yet: it begins {first} business days after the due date", first=first),
        )
    return Exemption("§ 15", Phrase("no settlement risk: the price has not moved in our favour"))


def exemption(day: Day, subject: Rows) -> Exemption:
    if subject.table.name == "position":
        return _of_position(subject)
    if len(spot := spot_trades(subject)):
        return _of_spot_trade(day, spot)
    if len(running_derivatives(day, subject)):
        return Exemption("§ 9", Phrase("no credit risk: a written option is no claim on its buyer"))
    return Exemption("§ 9", Phrase("no risk: the derivative has matured"))
