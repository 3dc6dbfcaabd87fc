"""WuSolvV § 17, SolvV § 26: the weight of a state, and the ways in which other debtors take it."""

import datetime as dt
from fractions import Fraction
from functools import partial

import numpy as np

from core.basics.exact import SCALE, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.engine.choice import Choice, always, by_value, decide
from core.engine.dated import Dated, Figure
from core.engine.treatments import Weight
from core.events.iso_codes import CURRENCY_CODES
from core.events.reference import HomeWeight
from core.events.vocabulary import TreatedAs
from core.law.common.credit.countries import (
    GERMANY,
    OUTSIDE_EEA,
    eea_currency,
    home_weights,
    is_eea_currency,
)
from core.law.common.credit.credit_rules import CreditRules, Rule, Weights
from core.law.common.credit.exposures import Exposures

# Whether another EEA state weighs 0 % in any currency of the EEA
ANY_EEA_CURRENCY = Dated(
    Figure(True, dt.date.min, "§ 68; SolvV § 339(13)"),
    Figure(False, dt.date(2016, 1, 1), "§ 17(3); SolvV § 26 no. 2"),
)


def in_own_currency_of_eea_state(exposures: Exposures) -> Mask:
    """The condition of § 17(3)."""
    own_currency = eea_currency(exposures.day, exposures.counterparty.country)
    return np.asarray(exposures.funded_in_currency & (exposures.currency == own_currency))


def is_treated_as(exposures: Exposures, treatment: TreatedAs) -> Mask:
    return np.asarray(exposures.counterparty.treated_as == treatment.code)


def borrowed(rule: Rule, row: str, paragraph: str, reason: Phrase) -> Rule:
    return lambda exposures: rule(exposures).map(lambda weight: weight.within(row, paragraph, reason))


def like_the_state(rules: CreditRules, row: str, paragraph: str, who: Phrase) -> Rule:
    return borrowed(
        partial(central_governments, rules), row, paragraph, Phrase("{who}, weighted like its state", who=who)
    )


def or_lower(weights: Weights, permitted: Choice[Weight | None]) -> Weights:
    """Where the law says "darf", the lower weight is taken."""
    return weights.combine(
        permitted, lambda usual, other: other if other and other.pct < usual.pct else usual
    )


def third_country_weights(rules: CreditRules, exposures: Exposures) -> Choice[Weight | None]:
    """§ 17(5), where the amount is owed and funded in that country's currency."""

    def weight(home: HomeWeight | None, currency: int) -> Weight | None:
        if home is None or CURRENCY_CODES[home.currency] != currency:
            return None
        reason = Phrase("weight that a third country gives its own government")
        return Weight(
            rules.rows.central_governments,
            Fraction(home.weight_pct),
            rules.cite("§ 17(5)", solvv="§ 26 no. 4", annex_9=3),
            reason,
        )

    homes = home_weights(exposures.day, exposures.counterparty.country)
    if not any(homes.options):
        return always(None, len(exposures))
    return homes.combine(
        by_value(np.where(exposures.funded_in_currency, exposures.currency, -1), int), weight
    )


def with_home_weight(rule: Rule, row: str, paragraph: str, in_eea_too: bool = False) -> Rule:
    """§§ 18(3), 19(4): the weight that a state with equivalent supervision gives its own debtor."""

    def weight(pct: int) -> Weight | None:
        return (
            Weight(row, Fraction(pct, SCALE), paragraph, Phrase("weight that its own state applies"))
            if pct >= 0
            else None
        )

    def weigh(exposures: Exposures) -> Weights:
        if not exposures.counterparty.table.uses("home_weight_pct"):
            return rule(exposures)
        stated = exposures.counterparty.home_weight_pct
        day, country = exposures.day, exposures.counterparty.country
        recognised = home_weights(day, country).array(lambda home: home is not None, np.bool_)
        recognised |= (eea_currency(day, country) != OUTSIDE_EEA) & in_eea_too
        return or_lower(rule(exposures), by_value(np.where(given(stated) & recognised, stated, -1), weight))

    return weigh


def central_governments(rules: CreditRules, exposures: Exposures) -> Weights:
    """§§ 17, 68."""
    row, day, country = rules.rows.central_governments, exposures.day, exposures.counterparty.country
    transitional = np.zeros(len(exposures), np.bool_)
    if rules.any_eea_currency and ANY_EEA_CURRENCY.on(day.date).value:
        other_eea_state = (eea_currency(day, country) != OUTSIDE_EEA) & (country != GERMANY)
        transitional = (
            other_eea_state & is_eea_currency(day, exposures.currency) & exposures.funded_in_currency
        )
    return decide(
        exposures,
        (
            in_own_currency_of_eea_state(exposures),
            Weight(
                row,
                0,
                rules.cite("§ 17(3)", solvv="§ 26 no. 2", annex_9=3),
                Phrase("EEA state, owed and funded in its currency"),
            ),
        ),
        (
            transitional,
            Weight(
                row,
                0,
                rules.cite("§ 68", solvv="§ 339(13)"),
                Phrase("EEA state, owed and funded in an EEA currency, until 2015"),
            ),
        ),
        otherwise=lambda rest: or_lower(rules.state_table(rest), third_country_weights(rules, rest)),
    )
