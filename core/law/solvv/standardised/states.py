"""§§ 26 no. 1, 31 no. 2, 43, 47: the weights that follow from how a state is rated or classified."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.basics.language import Phrase
from core.engine.choice import by_value
from core.engine.treatments import Weight
from core.events.iso_codes import COUNTRIES
from core.events.reference import Country
from core.law.common.credit.credit_rules import Weights
from core.law.common.credit.exposures import Exposures
from core.law.solvv.form import Row
from core.law.solvv.standardised import tables
from core.law.solvv.standardised.ratings import Scale, comparable, decisive, in_domestic_currency, nominated


@dataclass(frozen=True)
class StateTable:
    """Ratings and country categories count alike; without a `scale`, only the categories do."""

    unrated: Weight
    paragraph: str
    what: Phrase
    pct_by_category: Sequence[int]
    scale: Scale | None = None

    def __call__(self, exposures: Exposures) -> Weights:
        day = exposures.day

        def weight(country: str, domestic: bool) -> Weight:
            event = day.book.records.latest(Country, country)
            found = [self._classified(each) for each in (event.classifications.values() if event else ())]
            if self.scale:
                ratings = nominated(day, "states", (day.options.country_ratings or {}).get(country, ()))
                found += [self.scale.weight(each, "§ 43") for each in comparable(ratings, domestic)]
            return decisive(found) or self.unrated

        countries = by_value(exposures.counterparty.country, COUNTRIES.__getitem__)
        return countries.combine(by_value(in_domestic_currency(exposures).astype(int), bool), weight)

    def _classified(self, category: int) -> Weight:
        reason = Phrase("{what} in a category {category} country", what=self.what, category=category)
        return Weight(self.unrated.row, self.pct_by_category[category], self.paragraph, reason)


STATE_SCALE = Scale(
    "states", Row.CENTRAL_GOVERNMENTS, Phrase("central government"), "§ 26 no. 1a", tables.STATE_BY_STEP
)
STATES = StateTable(
    Weight(Row.CENTRAL_GOVERNMENTS, 100, "§ 26 no. 5", Phrase("central government in an unrated country")),
    "§ 26 no. 1b",
    Phrase("central government"),
    tables.STATE_BY_CATEGORY,
    STATE_SCALE,
)
INSTITUTIONS = StateTable(
    Weight(Row.INSTITUTIONS, 100, "§ 31 no. 6", Phrase("institution in an unrated country")),
    "§ 31 no. 2b",
    Phrase("institution"),
    tables.INSTITUTION_BY_CATEGORY,
    Scale(
        "states",
        Row.INSTITUTIONS,
        Phrase("institution with its state"),
        "§ 31 no. 2a",
        tables.INSTITUTION_BY_STEP,
    ),
)
