"""Each example's events, day by day, and what is said about them."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass
from importlib.resources import files

from core.basics.dates import BERLIN, ONE_DAY
from core.events import parse_event


@dataclass(frozen=True)
class Story:
    entity: str
    events: str
    first_day: dt.date
    last_day: dt.date
    introduction: tuple[str, ...]
    on_notices: tuple[str, ...]
    epilogue: tuple[str, ...]
    neighbours: str | None = None
    """Further entities, which only a kept demo loads."""
    next_morning_events: str | None = None
    supplements: tuple[str, ...] = ()
    """What only the letters and liquidity need. They change no figure of capital."""

    @property
    def start(self) -> dt.datetime:
        return dt.datetime.combine(self.first_day, dt.time(9), BERLIN)

    @property
    def next_morning(self) -> dt.datetime:
        return dt.datetime.combine(self.last_day + ONE_DAY, dt.time(9, 30), BERLIN)

    def events_by_day(self) -> dict[dt.date, list[bytes]]:
        """Every calendar day of the story, in order, with or without events."""
        lines = defaultdict(list)
        for name in (self.events, *self.supplements):
            for line in events_in(name).splitlines():
                lines[parse_event(line).at.astimezone(BERLIN).date()].append(line)
        days = (self.first_day + ONE_DAY * n for n in range((self.last_day - self.first_day).days + 1))
        return {day: lines[day] for day in days}


STORY_OF_REGIME = {
    "wusolvv": Story(
        entity="nord-eg",
        events="cooperative",
        first_day=dt.date(2026, 3, 20),
        last_day=dt.date(2026, 4, 8),
        introduction=(
            "A synthetic housing cooperative pays EUR 2,970,000 for a bond on 26 March,",
            "and the bond does not arrive. From the fifth business day, § 14(2) WuSolvV",
            "weights the open amount at 1,250 %. Each day is sealed at midnight:",
        ),
        on_notices=(
            "Each breach is a § 6 notice, with a letter to BaFin and one to the Bundesbank.",
            "A holiday or weekend that repeats the shortfall makes none. Nothing was sent.",
        ),
        epilogue=(
            "It is now the morning of 9 April. A late booking has restated yesterday, a second",
            "bond is overdue, and one of two neighbouring cooperatives has gaps in its data.",
            "Liquidity suffices, until Sparbriefe that fall due in June enter its first band.",
        ),
        neighbours="neighbours",
        next_morning_events="next-morning",
        supplements=("letterhead", "liquidity"),
    ),
    "solvv": Story(
        entity="musterbank",
        events="bank",
        first_day=dt.date(2013, 3, 18),
        last_day=dt.date(2013, 3, 20),
        introduction=(
            "A synthetic bank in March 2013, under the SolvV, which was repealed in 2014.",
            "On 19 March a borrower is downgraded. On 20 March the bank books a loss of",
            "EUR 900,000, and fails both tests of § 2. Each day is sealed at midnight:",
        ),
        on_notices=(
            "The breach is a § 7 notice, with a letter to BaFin and one to the Bundesbank.",
            "It states each failed test with its own amount. Nothing was sent.",
        ),
        epilogue=("It is now the morning of 21 March 2013, and the bank is still short.",),
    ),
}


def events_in(name: str) -> bytes:
    return files(__package__).joinpath(f"{name}.jsonl").read_bytes()


def midnight_ending(day: dt.date) -> dt.datetime:
    return dt.datetime.combine(day + ONE_DAY, dt.time(), BERLIN)
