"""What one letter says for several notices."""

import hashlib
from collections.abc import Iterable, Sequence

from alerts.basics import german
from alerts.basics.messages import AnyNotice, Message, Notice, NoticeKind, message_id
from alerts.basics.plain_text import one_line
from alerts.letters.parts import Passage
from alerts.letters.regimes import wording_for
from alerts.letters.wording import Wording

Notices = AnyNotice | Sequence[AnyNotice]
KINDS = {
    NoticeKind.BREACH: "Anzeige",
    NoticeKind.CORRECTION: "Berichtigung",
    NoticeKind.WITHDRAWAL: "Rücknahme",
}


def in_order(notices: Notices) -> list[AnyNotice]:
    each = [notices] if isinstance(notices, AnyNotice) else notices
    return sorted(each, key=lambda notice: (notice.date, notice.revision))


def letter_id(notices: Notices) -> str:
    """A single notice's own id. That of several follows from theirs, in whatever order they come."""
    first, *others = listed = in_order(notices)
    if not others:
        return first.id
    digest = hashlib.sha256(" ".join(notice.id for notice in listed).encode()).hexdigest()[:8]
    return message_id(first.entity, first.date, f"s{digest}")


def sharing_a_letter(notice: AnyNotice, issued: Iterable[Message]) -> list[AnyNotice]:
    """The notice alone, if it shares none."""
    shared = [each for each in issued if isinstance(each, Notice) and each.id in notice.together]
    return [notice] if notice.cancelled else [each for each in shared if not each.cancelled] or [notice]


def period(notices: Sequence[Notice]) -> str:
    return " bis ".join(dict.fromkeys(german.date(notices[place].date) for place in (0, -1)))


def subject(notices: Sequence[Notice], wording: Wording) -> list[str]:
    plurals = {"Anzeige": "Anzeigen", "Berichtigung": "Berichtigungen", "Rücknahme": "Rücknahmen"}
    kinds = [notice.kind for notice in notices]
    *leading, last = (
        plurals[word] if kinds.count(kind) > 1 else word for kind, word in KINDS.items() if kind in kinds
    )
    title = f"{', '.join(leading)} und {last}" if leading else last
    return [
        f"{title} nach {wording.duty_to_notify}",
        f"Nichteinhaltung der {wording.requirements}, Stichtage {period(notices)}",
    ]


def opening(notices: Sequence[Notice], wording: Wording) -> list[str]:
    kinds = {notice.kind for notice in notices}
    withdrawals = [notice for notice in notices if notice.kind is NoticeKind.WITHDRAWAL]
    requirements = f"die {wording.requirements} nach {wording.requirements_rule}"
    said = []
    if kinds != {NoticeKind.WITHDRAWAL}:
        which = "mit einer Unterschreitung " if withdrawals else ""
        said.append(
            f"Gemäß {wording.duty_in_full} zeigen wir an, dass {wording.bound}, "
            f"{one_line(notices[-1].close.institution.name)}, {requirements} zum Geschäftsschluss der in der "
            f"Tabelle {which}genannten Tage nicht eingehalten hat."
        )
    if NoticeKind.CORRECTION in kinds:
        said.append("Eine Berichtigung tritt an die Stelle unserer früheren Anzeige für denselben Tag.")
    if withdrawals:
        said.append(
            "Für die mit „Rücknahme“ bezeichneten Tage nehmen wir unsere Anzeige zurück; nach erneuter "
            "Berechnung ergibt sich für sie keine Unterschreitung mehr."
        )
    if any(notice.provisional for notice in withdrawals):
        said.append(
            f"Bei einer vorläufigen Rücknahme steht noch nicht fest, ob {requirements} erfüllt waren."
        )
    return [said[0][0].lower() + said[0][1:], *said[1:]]


def table(notices: Sequence[Notice]) -> list[list[str]]:
    head = ["Stichtag", "Art", "Anforderung", "Anrechenbar", "Unterschreitung"]
    return [head, *map(_row, notices)]


def _row(notice: Notice) -> list[str]:
    close = notice.close
    amounts = (close.requirement if close.requirement or not close.gaps else None, close.own_funds)
    return [
        german.date(notice.date),
        f"{KINDS[notice.kind]}{', vorläufig' if notice.provisional else ''}",
        *(german.UNKNOWN if each is None else german.number(each) for each in (*amounts, notice.shortfall)),
    ]


def details(notices: Sequence[Notice]) -> list[Passage]:
    """What the table has no column for: a bank's failed tests, and the letters that are replaced."""
    failed = [
        f"{german.date(notice.date)}: {failure}"
        for notice in notices
        for failure in wording_for(notice.close).failures(notice.close)
    ]
    replaced = [
        f"{german.date(notice.date)}: Schreiben vom {german.date_of(earlier.issued_at)} über "
        + (
            f"eine Unterschreitung von {german.euros(earlier.shortfall)}"
            if earlier.shortfall
            else "die Rücknahme"
        )
        for notice in notices
        if (earlier := notice.refers_to)
    ]
    found = {"Einzelne Anforderungen": failed, "Ersetzte Angaben, nach Stichtag": replaced}
    return [Passage(heading, lines) for heading, lines in found.items() if lines]
