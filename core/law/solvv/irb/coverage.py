"""§§ 64 to 67: how much of the book the rating systems cover."""

from collections.abc import Iterator
from fractions import Fraction

from core.basics.exact import from_cents
from core.basics.language import Phrase, cited
from core.engine.day import Day
from core.engine.lines import Doubt, Totals
from core.engine.treatments import Weighted
from core.law.solvv.form import Row
from core.law.solvv.standardised import zero_weight

# § 67(4) leaves out equity, securitisations, funds and other assets.
_RATED = frozenset(
    {Row.IRB_CENTRAL_GOVERNMENTS, Row.IRB_INSTITUTIONS, Row.IRB_RETAIL, Row.IRB_CORPORATES, Row.IRB_DILUTION}
)
_STANDARDISED = frozenset(
    {
        Row.CENTRAL_GOVERNMENTS,
        Row.REGIONAL_GOVERNMENTS,
        Row.PUBLIC_BODIES,
        Row.DEVELOPMENT_BANKS,
        Row.INTERNATIONAL_ORGANISATIONS,
        Row.INSTITUTIONS,
        Row.COVERED_BONDS,
        Row.CORPORATES,
        Row.RETAIL,
        Row.REAL_ESTATE,
        Row.PAST_DUE,
    }
)
_THRESHOLDS = (
    (50, Phrase("entry threshold"), "§ 64"),
    (80, Phrase("supervisory reference point"), "§ 65"),
    (92, Phrase("exit threshold"), "§ 66"),
)


def _share(sums: dict[bool, Fraction]) -> Fraction:
    whole = sums[True] + sums[False]
    return 100 * sums[True] / whole if whole else Fraction(100)


def coverage(day: Day, totals: Totals) -> tuple[Fraction, Fraction] | None:
    """§ 67(3): of exposure values and of weighted values. None if no exposure is under internal ratings."""
    values = {True: Fraction(0), False: Fraction(0)}
    weighted = values.copy()
    for treatment, currency, cents in totals.of(Weighted):
        weight = treatment.weight
        if zero_weight.PARAGRAPH in weight.paragraph:  # §§ 67(4) no. 1, 70 no. 6
            continue
        if (rated := weight.row in _RATED) or weight.row in _STANDARDISED:
            value = day.market.in_euros(cents, currency) * treatment.factor.pct
            weighted[rated] += value * weight.pct
            values[rated] += value
    return (_share(values), _share(weighted)) if values[True] else None


def coverage_findings(day: Day, totals: Totals) -> Iterator[Doubt]:
    """The lowest threshold that either ratio misses."""
    if ratios := coverage(day, totals):
        values, weighted = (from_cents(int(ratio * 100)) for ratio in ratios)
        for pct, name, paragraph in _THRESHOLDS:
            if min(ratios) < pct:
                yield Doubt(
                    "irb_coverage",
                    Phrase(
                        "Internal ratings cover {values} % of exposure values and {weighted} % of "
                        "weighted values, before the exemptions of § 70. The {name} is {pct} % "
                        "({paragraph}).",
                        values=values,
                        weighted=weighted,
                        name=name,
                        pct=pct,
                        paragraph=cited(paragraph),
                    ),
                    "irb_coverage",
                )
                return
