"""§§ 301(2) to (6), 302(3): from the weighted net positions of one currency to its general risk."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from core.basics.language import Phrase
from core.engine.treatments import Step
from core.law.solvv.form import Row
from core.law.solvv.trading.bands import ZONE_OF_BAND

MATCHED_IN_BAND_PCT = 10  # § 301(6) no. 1
MATCHED_IN_DURATION_BAND_PCT = 5  # § 302(3)
MATCHED_IN_ZONE_PCT = (40, 30, 30)  # nos. 2 to 4
MATCHED_BETWEEN_ZONES_PCT = ((0, 1, 40), (1, 2, 40), (0, 2, 150))  # nos. 5 to 7, in the order of § 301(5)
_ZONES = (
    Phrase.worded("short", "kurzfristigen"),  # the catalogue's "short" and "long" are sides
    Phrase.worded("medium", "mittelfristigen"),
    Phrase.worded("long", "langfristigen"),
)


def _matched_and_open(values: Sequence[int]) -> tuple[int, int]:
    long = sum(value for value in values if value > 0)
    short = -sum(value for value in values if value < 0)
    return min(long, short), long - short


def ladder_steps(
    currency: str, by_duration: bool, weighted: Iterable[tuple[int, int]], one_cent: int
) -> Iterator[Step]:
    """Each weighted position is its band and its signed amount, of which `one_cent` make a euro cent."""

    def step(base: int, pct: int, number: int, what: Phrase) -> Iterator[Step]:
        paragraph = f"{'§ 302(3), ' if by_duration else ''}§ 301(6) no. {number}"
        if base:
            yield Step(Row.INTEREST_GENERAL, Fraction(base, one_cent), pct, paragraph, f"{currency}: " + what)

    bands: list[list[int]] = [[] for _ in ZONE_OF_BAND]
    for band, value in weighted:
        bands[band].append(value)
    in_band_pct = MATCHED_IN_DURATION_BAND_PCT if by_duration else MATCHED_IN_BAND_PCT
    zones: list[list[int]] = [[] for _ in _ZONES]
    for band, values in enumerate(bands):
        matched, rest = _matched_and_open(values)
        yield from step(matched, in_band_pct, 1, Phrase("matched within band {band}", band=band + 1))
        zones[ZONE_OF_BAND[band]].append(rest)
    left = []
    for zone, values in enumerate(zones):
        matched, rest = _matched_and_open(values)
        yield from step(
            matched,
            MATCHED_IN_ZONE_PCT[zone],
            2 + zone,
            Phrase("matched within the {zones} zone", zones=_ZONES[zone]),
        )
        left.append(rest)
    for number, (one, other, pct) in enumerate(MATCHED_BETWEEN_ZONES_PCT, 5):
        matched, _ = _matched_and_open([left[one], left[other]])
        yield from step(
            matched,
            pct,
            number,
            Phrase(
                "matched between the {zones} and the {zones_2} zone", zones=_ZONES[one], zones_2=_ZONES[other]
            ),
        )
        for zone in (one, other):
            left[zone] -= matched if left[zone] > 0 else -matched
    yield from step(abs(sum(left)), 100, 8, Phrase("left open"))
