"""What a letter says. The PDF and the text only lay this out, so they cannot disagree."""

from collections.abc import Sequence
from dataclasses import replace

from alerts.basics import german
from alerts.basics.authority import Authority
from alerts.basics.messages import AnyNotice, BacktestNotice, Notice, NoticeKind
from alerts.basics.plain_text import clipped, one_line
from alerts.basics.subjects import gap_heading
from alerts.letters import addressing, backtest, combined, passages, restatement
from alerts.letters.combined import Notices
from alerts.letters.parts import Figure, Letter
from alerts.letters.regimes import wording_for
from alerts.letters.wording import Wording
from core.engine.result import Close

SALUTATION = "Sehr geehrte Damen und Herren,"
VALEDICTION = "Mit freundlichen Grüßen"
SIGNATURES = 2
ANNEX_TITLE = "Anlage: Fehlende Eingangsdaten"
REFERENCES_TITLE = "Anlage: Unsere Zeichen, nach Stichtag"
CANCELLED = "STORNIERT: Dieses Schreiben ist überholt und darf nicht versandt werden."
GAPS_LISTED = 100
LONGEST_GAP = 400


def compose(notices: Notices, authority: Authority) -> Letter:
    first, *others = listed = combined.in_order(notices)
    if not others:
        return _single(first, authority)
    shortfalls = [each for each in listed if isinstance(each, Notice) and each.entity == first.entity]
    if len(shortfalls) < len(listed):
        raise ValueError("only one entity's notices of a shortfall can share a letter")
    return _combined(shortfalls, authority)


def _single(notice: AnyNotice, authority: Authority) -> Letter:
    close, earlier = notice.close, notice.refers_to
    wording = wording_for(close)
    if isinstance(notice, BacktestNotice):
        subject, opening = backtest.subject(notice), backtest.opening(notice)
        figures, remarks, annex = backtest.figures(notice), backtest.remarks(notice), list[str]()
    else:
        subject, opening = _subject(notice, wording), _opening(notice, wording)
        figures, remarks, annex = _figures(close, wording), _remarks([notice], wording), _annex([close])
    return Letter(
        sender=one_line(close.institution.name),
        sender_address=addressing.lines_of(close.institution.address),
        recipient=addressing.recipient(close.institution, authority),
        details=[
            *addressing.particulars(close.institution),
            ("Datum", german.date_of(notice.issued_at)),
            ("Stichtag", german.date(notice.date)),
            ("Geschäftsschluss", german.time_on(close.date, close.cutoff)),
            ("Berechnung", f"Fassung {notice.revision}"),
        ],
        reference=notice.id,
        subject=[CANCELLED, *subject] if notice.cancelled else subject,
        refers_to=f"Bezug: Schreiben vom {german.date_of(earlier.issued_at)}, Zeichen {earlier.id}"
        if earlier
        else None,
        opening=opening,
        figures=figures,
        table=[],
        remarks=[*restatement.remarks(close), *remarks],
        passages=passages.of([notice]) if isinstance(notice, Notice) else [],
        closing=[
            *([wording.repeal] if wording.repeal else []),
            f"Die {authority.other.full_name} erhält ein gleichlautendes Schreiben.",
        ],
        signatory=wording.signatory,
        annex=annex,
    )


def _combined(notices: Sequence[Notice], authority: Authority) -> Letter:
    """On the stationery of the latest date."""
    close = notices[-1].close
    wording = wording_for(close)
    references = [f"{german.date(notice.date)}: {notice.id}" for notice in notices]
    return replace(
        _single(notices[-1], authority),
        details=[
            *addressing.particulars(close.institution),
            ("Datum", german.date_of(max(notice.issued_at for notice in notices))),
            ("Stichtage", combined.period(notices)),
        ],
        reference=combined.letter_id(notices),
        subject=combined.subject(notices, wording),
        refers_to=None,
        opening=combined.opening(notices, wording),
        figures=[],
        table=combined.table(notices),
        remarks=["Alle Beträge der Tabelle in EUR.", *_remarks(notices, wording)],
        passages=[*combined.details(notices), *passages.of(notices)],
        annex=_annex([notice.close for notice in notices]),
        references=references,
    )


def _subject(notice: Notice, wording: Wording) -> list[str]:
    title = combined.KINDS[notice.kind] + ("" if notice.kind is NoticeKind.BREACH else " der Anzeige")
    return [
        f"{'Vorläufige ' if notice.provisional else ''}{title} nach {wording.duty_to_notify}",
        f"Nichteinhaltung der {wording.requirements} am {german.date(notice.date)}",
    ]


def _opening(notice: Notice, wording: Wording) -> list[str]:
    close, earlier = notice.close, notice.refers_to
    requirements = f"die {wording.requirements} nach {wording.requirements_rule}"
    at_close = (
        f"zum Geschäftsschluss am {german.date(close.date)} um {german.time_on(close.date, close.cutoff)}"
    )
    breach = (
        f"{wording.duty_in_full} zeigen wir an, dass {wording.bound}, "
        f"{one_line(close.institution.name)}, {requirements} {at_close} nicht eingehalten hat."
    )
    amounts = wording.failures(close) or [
        f"Die Anforderungen wurden um {german.euros(notice.shortfall)} unterschritten."
    ]
    if earlier is None:
        return [f"gemäß {breach}", *amounts]

    dated = f"vom {german.date_of(earlier.issued_at)}"
    if notice.kind is NoticeKind.BREACH:
        return [
            f"an unserer Rücknahme {dated} halten wir nach erneuter Berechnung nicht fest.",
            f"Gemäß {breach}",
            *amounts,
        ]

    notified = f"unsere Anzeige {dated} über eine Unterschreitung von {german.euros(earlier.shortfall)}"
    if notice.kind is NoticeKind.CORRECTION:
        return [f"wir berichtigen nach erneuter Berechnung {notified}.", f"Gemäß {breach}", *amounts]
    if notice.provisional:
        return [
            f"wir nehmen {notified} vorläufig zurück.",
            f"Aus den bisher vorliegenden Daten ergibt sich {at_close} keine Unterschreitung mehr. "
            f"Ob {requirements} erfüllt waren, steht noch nicht fest.",
        ]
    return [
        f"wir nehmen {notified} zurück.",
        f"Nach erneuter Berechnung hat {wording.bound} {requirements} {at_close} eingehalten.",
    ]


def _figures(close: Close, wording: Wording) -> list[Figure]:
    figures = [
        Figure(wording.credit_risk, german.euros(close.credit_if_known)),
        Figure(wording.operational_risk, german.euros(close.operational_if_known)),
        Figure(wording.market_risk, german.euros(close.market_if_known)),
    ]
    if _set_by_order(close, wording):
        total = f"Angeordnete {wording.requirements} ({wording.order_rule})"
        computed = german.euros(close.rows.get(wording.computed_row))
        figures.append(Figure(f"Summe der Anrechnungsbeträge{_so_far(close)}", computed))
    else:
        figures += wording.after_risks(close)
        total = f"{wording.requirements} insgesamt{_so_far(close)}"
    return [
        *figures,
        Figure(
            total,
            german.euros(None if close.gaps and not close.requirement else close.requirement),
            is_total=True,
        ),
        Figure(wording.own_funds, german.euros(close.own_funds)),
        *wording.after_own_funds(close),
        _balance(close),
        Figure(wording.ratio, german.percent(close.ratio_pct)),
    ]


def _balance(close: Close) -> Figure:
    label, amount = ("Unterschreitung", close.shortfall) if close.shortfall else ("Überschuss", close.surplus)
    return Figure(f"{label}{_so_far(close)}", german.euros(amount), is_total=True)


def _so_far(close: Close) -> str:
    return " (vorläufig)" if close.gaps else ""


def _set_by_order(close: Close, wording: Wording) -> bool:
    return close.rows.get(wording.ordered_row) == close.requirement


def _remarks(notices: Sequence[Notice], wording: Wording) -> list[str]:
    remarks = []
    if ordered := [german.date(each.date) for each in notices if _set_by_order(each.close, wording)]:
        days = "" if len(ordered) == len(notices) else f"am {', '.join(ordered)} "
        remarks.append(
            f"Maßgeblich sind {days}die nach {wording.order_rule} angeordneten {wording.requirements}."
        )
    if any(notice.provisional for notice in notices):
        which = "Angaben" if len(notices) == 1 else "so bezeichneten Angaben"
        remarks.append(
            f"Die {which} sind vorläufig, weil die in der Anlage genannten Eingangsdaten fehlen. "
            "Ergibt sich mit ihnen eine andere Unterschreitung, teilen wir sie Ihnen unverzüglich mit."
        )
    return remarks


def _annex(closes: Sequence[Close]) -> list[str]:
    gaps = (f"{gap_heading(gap.subject)}: {gap.message.german}" for close in closes for gap in close.gaps)
    entries = list(gaps if len(closes) == 1 else dict.fromkeys(gaps))
    listed = [clipped(one_line(entry), LONGEST_GAP) for entry in entries[:GAPS_LISTED]]
    if len(entries) > GAPS_LISTED:
        listed.append(f"Weitere, hier nicht aufgeführte Einträge: {len(entries) - GAPS_LISTED}")
    return listed
