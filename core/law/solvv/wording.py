"""The dates on which the text that is built was the law, and a warning for the others."""

import datetime as dt
from collections.abc import Iterator

from core.basics.language import Phrase
from core.engine.dated import Dated, Figure
from core.engine.lines import Doubt

_UNKNOWN = Phrase("The wording before the amendments of 19 and 20 December 2012 may have differed.")
_MARKET_RISK = Phrase(
    "Until 30 December 2011 the rules on market risk differed (§ 339(24)): general equity risk was 4 %, "
    "not 8 %. Other rules may have differed too."
)
_BEFORE_2011 = Phrase(
    "Until 30 December 2010 the rules on securitisations differed (§ 339(23)). So did those on market "
    "risk: general equity risk was 4 %, not 8 %, and there was no stressed value at risk. Other rules may "
    "have differed too."
)
# The texts date their last amendments, but not the day on which those took effect. We take the new year.
_DIFFERENCE: Dated[Phrase | None] = Dated(
    Figure(_BEFORE_2011, dt.date.min, "§ 340"),
    Figure(_MARKET_RISK, dt.date(2010, 12, 31), "§ 339(23)"),
    Figure(_UNKNOWN, dt.date(2011, 12, 31), "§ 339(24)"),
    Figure(None, dt.date(2013, 1, 1), "BGBl. 2012 I 2777, 2796"),
)


def later_wording(date: dt.date) -> Iterator[Doubt]:
    if difference := _DIFFERENCE.on(date).value:
        message = Phrase(
            "This result applies the SolvV and the KWG as amended in December 2012, so it need not be the "
            "figure that was due on {date}. {difference}",
            date=date,
            difference=difference,
        )
        yield Doubt("regime", message, "later_wording")
