"""§ 303(2a) to (4): the share of a debt to hold for its specific risk, by its issuer and its rating."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.basics.dates import months_later
from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.choice import Choice, always, by_value, decide
from core.engine.treatments import Percent, Weight
from core.events.bank.standardised import RatedCategory
from core.events.iso_codes import COUNTRIES
from core.events.vocabulary import Kind, Sector, TreatedAs
from core.law.common.adequacy import CAPITAL_RATIO_PCT
from core.law.common.credit.countries import GERMANY, OUTSIDE_EEA, eea_currency
from core.law.common.credit.exposures import Exposures
from core.law.solvv.standardised.ratings import (
    Scale,
    comparable,
    decisive,
    in_domestic_currency,
    nominated,
    rated_weights,
)
from core.law.solvv.standardised.rules import risk_weights
from core.law.solvv.trading.grouping import by_terms


class Rate(NamedTuple):
    """The share of a net position to hold."""

    pct: Fraction
    paragraph: str
    reason: Phrase

    def __hash__(self) -> int:
        """A fraction's own hash is slow, and every net position asks for its rate's."""
        return hash((self.pct.numerator, self.reason))

    @classmethod
    def weighted(cls, weight_pct: Percent, paragraph: str, reason: Phrase) -> "Rate":
        """§ 303(1) sentence 3."""
        return cls(Fraction(weight_pct * CAPITAL_RATIO_PCT, 100), paragraph, reason)


_FREE = Rate.weighted(0, "§ 303(2a)", Phrase("public debt in step 1 or with a risk weight of 0 %"))
_QUALIFYING_MONTHS = (6, 24)
_QUALIFYING = (
    Rate.weighted(Fraction("3.125"), "§ 303(3)", Phrase("qualifying debt, up to 6 months")),
    Rate.weighted(Fraction("12.5"), "§ 303(3)", Phrase("qualifying debt, over 6 months up to 2 years")),
    Rate.weighted(20, "§ 303(3)", Phrase("qualifying debt, over 2 years")),
)
_COVERED_PCT = 10
_COVERED = Rate.weighted(_COVERED_PCT, "§ 303(3) sentence 4", Phrase("qualifying covered bond weighted 10 %"))
_POOR = Rate.weighted(150, "§ 303(4)", Phrase("debt of poor credit quality"))
_OTHER = Rate.weighted(100, "§ 303(1)", Phrase("other debt"))

_STATES = frozenset({Sector.CENTRAL_GOVERNMENT, Sector.ECB, Sector.INTERNATIONAL_ORGANISATION})
_DEVELOPMENT_BANKS = frozenset({Sector.LISTED_DEVELOPMENT_BANK, Sector.DEVELOPMENT_BANK})
_INSTITUTIONS = frozenset({Sector.INSTITUTION, Sector.CENTRAL_COUNTERPARTY})
_COMPANIES = frozenset({Sector.CORPORATE, Sector.SME, Sector.NATURAL_PERSON})
# §§ 44 and 45 choose among weights, so each step stands as its own weight, and no rating between 3 and 4.
_UNRATED = Weight("", Fraction(7, 2), "", Phrase.of(""))


def _scale(category: RatedCategory) -> Scale:
    return Scale(category, "", Phrase.of(""), "", range(1, 7))


def _of_states(exposures: Exposures) -> Choice[Weight]:
    day, scale = exposures.day, _scale("states")

    def of_country(code: int, domestic: bool) -> Weight:
        ratings = nominated(day, "states", (day.options.country_ratings or {}).get(COUNTRIES[code], ()))
        return decisive(scale.weight(each, "") for each in comparable(ratings, domestic)) or _UNRATED

    debtors = exposures.counterparty
    country = debtors.country * (debtors.sector == Sector.CENTRAL_GOVERNMENT.code)
    return rated_weights(scale, exposures, by_terms(of_country, country, in_domestic_currency(exposures)))


def _rated_steps(exposures: Exposures) -> Array:
    """The debt's credit quality step, or 0 if it has none."""

    def within(category: RatedCategory, some: Exposures) -> Choice[Weight]:
        return rated_weights(_scale(category), some, always(_UNRATED, len(some)))

    sector = exposures.counterparty.sector
    steps: Choice[Weight] = decide(
        exposures,
        (among(sector, _INSTITUTIONS | _DEVELOPMENT_BANKS), lambda some: within("banks", some)),
        (among(sector, _COMPANIES), lambda some: within("corporates", some)),
        otherwise=_of_states,
    )
    return steps.array(lambda weight: 0 if weight == _UNRATED else weight.pct, np.int8)


def _is_free(exposures: Exposures, step: Array, weights: Choice[Weight]) -> Mask:
    """§ 303(2a)."""
    debtors = exposures.counterparty
    region = debtors.sector == Sector.REGIONAL_GOVERNMENT.code
    public = (
        among(debtors.sector, _STATES | _DEVELOPMENT_BANKS)
        | (region & (eea_currency(exposures.day, debtors.country) != OUTSIDE_EEA))
        | ((debtors.treated_as == TreatedAs.CENTRAL_GOVERNMENT.code) & (debtors.country == GERMANY))
    )
    return np.asarray(public & ((step == 1) | weights.array(lambda weight: weight.pct == 0)))


def issuer_rates(exposures: Exposures, terms: Rows, due: Array) -> Choice[Rate]:
    """`terms` are the positions that describe the debts, and `due` ends their remaining term."""
    # As a bond, no claim is retail, whose weight would depend on the debtor's other positions.
    covered = exposures.kind == Kind.COVERED_BOND.code
    exposures = exposures.with_kind(np.where(covered, exposures.kind, Kind.BOND.code))
    sector, rated, weights = exposures.counterparty.sector, _rated_steps(exposures), risk_weights(exposures)
    free, of_company = _is_free(exposures, rated, weights), among(sector, _COMPANIES)
    if len(terms.stating("trading_terms_guarantor")):
        guaranteed = replace(exposures, counterparty=terms.follow("trading_terms_guarantor"))
        step = np.where(rated == 1, 1, _rated_steps(guaranteed))
        free = free | _is_free(guaranteed, step, risk_weights(guaranteed))
        # § 303(4) nos. 2 and 4: owed or guaranteed by a company.
        stated = terms.trading_terms_guarantor > 0
        of_company = of_company | (stated & among(guaranteed.counterparty.sector, _COMPANIES))

    internal = np.maximum(terms.trading_terms_internal_step, 0)
    poor = np.where(rated > 0, rated, internal) >= np.where(of_company, 5, 6)
    own_view = terms.trading_terms_qualifying & ((rated == 0) | among(sector, _INSTITUTIONS))
    qualifying = ((rated > 0) & (rated <= 3)) | ((internal > 0) & (internal <= 3)) | own_view
    term = months_later(exposures.day.ordinal, np.array(_QUALIFYING_MONTHS)).searchsorted(due)
    capped = covered & weights.array(lambda weight: weight.pct == _COVERED_PCT) & (term > 0)
    rates = (_FREE, _POOR, _COVERED, _OTHER, *_QUALIFYING)
    chosen = np.select([free, poor, qualifying & capped, ~qualifying], [0, 1, 2, 3], 4 + term)
    return by_value(chosen, rates.__getitem__)
