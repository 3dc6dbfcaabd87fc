"""The passages on the causes of a shortfall and on the measures against it."""

from collections.abc import Sequence

from alerts.basics import german
from alerts.basics.messages import Notice, NoticeKind
from alerts.basics.plain_text import clipped, one_line
from alerts.letters.parts import Figure, Passage

LONGEST_CAUSE = 400
CAUSES, MEASURES = "Wesentliche Ursachen", "Maßnahmen"


def of(notices: Sequence[Notice]) -> list[Passage]:
    short = [notice for notice in notices if notice.kind is not NoticeKind.WITHDRAWAL]
    stated = dict.fromkeys(notice.measures for notice in notices if notice.measures)
    paragraphs = [said for text in stated for line in text.splitlines() if (said := one_line(line))]
    if not short:
        return [Passage(MEASURES, paragraphs)] if paragraphs else []
    largest = max(short, key=lambda notice: (notice.close.causes is not None, notice.shortfall))
    return [_causes(largest), Passage(MEASURES, paragraphs, blank_lines=0 if paragraphs else 3)]


def _causes(notice: Notice) -> Passage:
    causes, day = notice.close.causes, german.date(notice.date)
    if not causes or not causes.largest:
        return Passage(CAUSES, blank_lines=2)
    lead = (
        f"Zwischen dem {german.date(causes.since)}, dem letzten Tag ohne festgestellte Unterschreitung, und "
        f"dem {day} haben diese Veränderungen den Überschuss am stärksten verringert:"
        if causes.since
        else f"Am {day} banden diese Posten das meiste Eigenkapital:"
    )
    figures = [
        Figure(clipped(one_line(cause.what.german), LONGEST_CAUSE), german.euros(cause.amount))
        for cause in causes.largest
    ]
    return Passage(CAUSES, [lead], figures)
