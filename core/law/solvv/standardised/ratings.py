"""§§ 41 to 46: which of the external ratings decides a weight."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from core.basics.exact import Mask
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, always, by_value
from core.engine.day import Day
from core.engine.treatments import Weight
from core.events.bank.standardised import RatedCategory, RatedIssue, Rating
from core.law.common.credit.countries import eea_currency
from core.law.common.credit.credit_rules import Weights
from core.law.common.credit.exposures import Exposures
from core.law.solvv.standardised.tables import POOR_SHORT_TERM_STEP, SHORT_TERM_BY_STEP


@dataclass(frozen=True)
class Scale:
    """How a class turns a rating into a weight."""

    category: RatedCategory
    row: str
    what: Phrase
    paragraph: str
    pct_by_step: Sequence[int]
    short_term_paragraph: str | None = None
    """Only corporates can use short-term ratings, § 46 no. 3."""

    def weight(self, rating: Rating, chosen_by: str) -> Weight:
        table, paragraph, term = self.pct_by_step, self.paragraph, Phrase.of("")
        if rating.short_term and self.short_term_paragraph:
            table, paragraph, term = SHORT_TERM_BY_STEP, self.short_term_paragraph, Phrase("short-term ")
        reason = Phrase(
            "{what} in {term}credit quality step {step}", what=self.what, term=term, step=rating.step
        )
        return Weight(self.row, table[rating.step - 1], f"{paragraph}, {chosen_by}", reason)


class Debtor(NamedTuple):
    ratings: tuple[Rating, ...]
    issues: tuple[RatedIssue, ...]


class Debt(NamedTuple):
    ratings: tuple[Rating, ...]
    subordinated: bool
    in_domestic_currency: bool


def stated(rows: Rows, column: str) -> Choice[tuple[Any, ...]]:
    """A column of tuples, with one option for each distinct content."""
    places, codes = rows.stating(column), np.zeros(len(rows), np.int32)
    if not len(places):
        return always((), len(rows))
    _, first, subject = np.unique(rows.index[places], return_index=True, return_inverse=True)
    numbers: dict[tuple[Any, ...], int] = {(): 0}
    contents = getattr(rows, column)[places[first]]
    codes[places] = np.array([numbers.setdefault(each, len(numbers)) for each in contents])[subject]
    return Choice(codes, list(numbers))


def nominated(day: Day, category: RatedCategory, ratings: Iterable[Rating]) -> list[Rating]:
    """§ 41(1). An entity that lists no agencies sends only the ratings of those it has nominated."""
    named = day.options.rating_agencies
    return [each for each in ratings if named is None or each.agency in named.get(category, ())]


def comparable(ratings: Iterable[Rating], in_domestic_currency: bool) -> list[Rating]:
    """§ 46 nos. 3 and 4: one long-term rating of each agency that can stand for another debt."""
    usable = (
        each
        for each in ratings
        if not each.short_term and (in_domestic_currency or not each.domestic_currency)
    )
    return list({each.agency: each for each in sorted(usable, key=lambda r: r.domestic_currency)}.values())


def decisive(weights: Iterable[Weight]) -> Weight | None:
    """§ 44 sentences 3 and 4: the only weight, or the higher of the two lowest."""
    lowest = sorted(weights, key=lambda weight: weight.pct)[:2]
    return lowest[-1] if lowest else None


def in_domestic_currency(exposures: Exposures) -> Mask:
    debtors, currency = exposures.counterparty, exposures.currency
    return np.asarray(
        (currency == eea_currency(exposures.day, debtors.country)) | (currency == debtors.domestic_currency)
    )


def _by_comparison(debt: Debt, others: Sequence[tuple[bool, Weight]], unrated: Weight) -> Weight:
    """§ 45(2) sentences 6 and 7. Each of the others is whether it is subordinated, and its weight."""
    not_junior = [weight for junior, weight in others if junior <= debt.subordinated]
    if higher := [weight for weight in not_junior if weight.pct > unrated.pct]:
        return max(higher, key=lambda weight: weight.pct)
    equal = decisive(weight for junior, weight in others if junior == debt.subordinated)
    found = equal or decisive(weight for junior, weight in others if junior > debt.subordinated)
    return found if found and found.pct <= unrated.pct else unrated


def assessed_weight(day: Day, scale: Scale, debt: Debt, debtor: Debtor, unrated: Weight) -> Weight:
    """§§ 43 to 45: the debt's own ratings, else those of the debtor's other debts, else the debtor's."""

    def weights(ratings: Iterable[Rating], paragraph: str) -> list[Weight]:
        usable = comparable(nominated(day, scale.category, ratings), debt.in_domestic_currency)
        return [scale.weight(each, paragraph) for each in usable]

    own = nominated(day, scale.category, debt.ratings)
    short = [each for each in own if each.short_term and scale.short_term_paragraph]
    if found := decisive(scale.weight(each, "§ 44") for each in short or comparable(own, True)):
        return found
    if scale.short_term_paragraph:
        every = [*debtor.ratings, *(each for issue in debtor.issues for each in issue.ratings)]
        for each in nominated(day, scale.category, every):
            usable = debt.in_domestic_currency or not each.domestic_currency
            if usable and each.short_term and each.step >= POOR_SHORT_TERM_STEP:
                return scale.weight(each, "§ 45(1)")
    issues = [
        (issue.subordinated, weight)
        for issue in debtor.issues
        if (weight := decisive(weights(issue.ratings, "§ 45(2)")))
    ]
    others = issues or [(False, weight) for weight in weights(debtor.ratings, "§ 45(3)")]
    return _by_comparison(debt, others, unrated)


def _debts(exposures: Exposures) -> Choice[Debt]:
    index = np.zeros(len(exposures), np.intp) if exposures.position is None else exposures.position
    rows = exposures.day.book.rows("position", index)
    # A guarantor put in the debtor's place does not take over the ratings of the debt.
    rows = exposures.day.book.rows("position", index * (rows.counterparty == exposures.counterparty.index))
    terms = by_value(rows.subordinated * 2 + in_domestic_currency(exposures), int)
    return stated(rows, "issue_ratings").combine(
        terms, lambda ratings, both: Debt(ratings, both >= 2, both % 2 == 1)
    )


def rated_weights(scale: Scale, exposures: Exposures, unrated: Weights, of_debtor: bool = True) -> Weights:
    debtors: Choice[Debtor] = always(Debtor((), ()), len(exposures))
    if of_debtor:
        rows = exposures.counterparty
        debtors = stated(rows, "ratings").combine(stated(rows, "rated_issues"), Debtor)
    cases = _debts(exposures).combine(debtors, lambda debt, debtor: (debt, debtor))
    return cases.combine(unrated, lambda case, weight: assessed_weight(exposures.day, scale, *case, weight))
