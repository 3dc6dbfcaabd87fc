"""Basel II annex 9, the simplified standardised approach: no ratings, and fewer classes."""

from dataclasses import replace
from functools import partial

from core.basics.dates import NO_DATE, months_later
from core.basics.language import Phrase
from core.book.rows import among
from core.engine.choice import decide
from core.engine.treatments import Weight
from core.events.vocabulary import OWED_BY_COUNTERPARTY, Kind, Sector, TreatedAs
from core.law.common.credit.class_weights import class_weights
from core.law.common.credit.countries import GERMANY
from core.law.common.credit.credit_rules import CreditRules, Weights
from core.law.common.credit.exposures import Exposures
from core.law.common.credit.state_weights import (
    central_governments,
    in_own_currency_of_eea_state,
    is_treated_as,
)
from core.law.solvv.form import Row
from core.law.solvv.standardised import tables
from core.law.solvv.standardised.mortgages import MortgageWeights
from core.law.solvv.standardised.states import StateTable


def _no(number: int) -> str:
    return f"Basel II annex 9 no. {number}"


_STATES = StateTable(
    Weight(Row.CENTRAL_GOVERNMENTS, 100, _no(23), Phrase("central government in an unclassified country")),
    _no(2),
    Phrase("central government"),
    tables.STATE_BY_CATEGORY,
)
_BANKS = StateTable(
    Weight(Row.INSTITUTIONS, 100, _no(23), Phrase("bank in an unclassified country")),
    _no(8),
    Phrase("bank"),
    tables.INSTITUTION_BY_CATEGORY,
)
_PAST_DUE_MORTGAGE = Weight(Row.PAST_DUE, 100, _no(21), Phrase("past due, covered by a residential property"))
MORTGAGES = MortgageWeights(
    residential=Weight(Row.REAL_ESTATE, 35, _no(15), Phrase("covered by a residential property")),
    commercial=Weight(Row.REAL_ESTATE, 100, _no(17), Phrase("covered by a commercial property")),
    past_due=_PAST_DUE_MORTGAGE,
    past_due_provisioned=_PAST_DUE_MORTGAGE,
    relieves_commercial=False,
)
_WHATEVER_THE_DEBTOR: dict[str, Weight] = {
    Row.CORPORATES: Weight(Row.CORPORATES, 100, _no(11), Phrase("corporate")),
    Row.FUND_SHARES: Weight(Row.FUND_SHARES, 100, _no(23), Phrase("fund share")),
}


def _banks(exposures: Exposures) -> Weights:
    """Nos. 8, 9 and 23."""
    start, maturity, row = exposures.start_date, exposures.maturity_date, Row.INSTITUTIONS
    dated = maturity != NO_DATE
    short = dated & (start != NO_DATE) & (maturity <= months_later(start, 3))
    short |= (exposures.kind == Kind.DEPOSIT.code) & ~dated
    return decide(
        exposures,
        (exposures.counts_as_capital, Weight(row, 100, _no(23), Phrase("counts as the bank's capital"))),
        (
            short & in_own_currency_of_eea_state(exposures),
            Weight(row, 20, _no(9), Phrase("at most 3 months, owed and funded in the bank's currency")),
        ),
        otherwise=_BANKS,
    )


def _public(rules: CreditRules, row: str, exposures: Exposures) -> Weights:
    """No. 7: like its state where the supervisor says so, else like a bank."""
    as_state = is_treated_as(exposures, TreatedAs.CENTRAL_GOVERNMENT)
    debtors = exposures.counterparty
    as_state |= (debtors.sector == Sector.REGIONAL_GOVERNMENT.code) & (debtors.country == GERMANY)
    weights: Weights = decide(exposures, (as_state, partial(central_governments, rules)), otherwise=_banks)
    return weights.map(lambda weight: weight.within(row, _no(7), Phrase("public sector entity")))


def simplified_weights(rules: CreditRules, exposures: Exposures) -> Weights:
    sector = exposures.counterparty.sector * among(exposures.kind, OWED_BY_COUNTERPARTY)
    sector = sector * exposures.counterparty.live
    return decide(
        exposures,
        (among(sector, {Sector.INSTITUTION, Sector.CENTRAL_COUNTERPARTY}), _banks),
        (
            among(sector, {Sector.REGIONAL_GOVERNMENT, Sector.CHURCH}),
            partial(_public, rules, Row.REGIONAL_GOVERNMENTS),
        ),
        (sector == Sector.PUBLIC_BODY.code, partial(_public, rules, Row.PUBLIC_BODIES)),
        (
            sector == Sector.DEVELOPMENT_BANK.code,
            Weight(Row.DEVELOPMENT_BANKS, 100, _no(6), Phrase("development bank")),
        ),
        otherwise=lambda rest: class_weights(rules, rest).map(
            lambda weight: _WHATEVER_THE_DEBTOR.get(weight.row, weight)
        ),
    )


def simplified(rules: CreditRules) -> CreditRules:
    """Provisions of 20 % of the gross loan (no. 18) are 25 % of its book value, so that test is the same."""
    return replace(
        rules,
        own_paragraph=lambda each: _no(each.annex_9) if each.annex_9 else each.solvv,
        any_eea_currency=False,
        weigh=simplified_weights,
        state_table=_STATES,
        institution_table=_BANKS,
        split=MORTGAGES.split,
        rated_basket=None,
    )
