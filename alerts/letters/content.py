"""What a letter says. The PDF and the text only lay this out, so they cannot disagree."""

import re

from alerts import german
from alerts.letters import backtest, capital_tests, restatement
from alerts.letters.authority import Authority
from alerts.letters.parts import Figure, Letter
from alerts.letters.regimes import Wording, wording_for
from alerts.messages import AnyNotice, BacktestNotice, Notice, NoticeKind
from alerts.plain_text import clipped, one_line
from core.result import Close

SALUTATION = "Sehr geehrte Damen und Herren,"
VALEDICTION = "Mit freundlichen Grüßen"
SIGNATURES = 2
ANNEX_TITLE = "Anlage: Fehlende Eingangsdaten"
GAPS_LISTED = 100
LONGEST_GAP = 400


def compose(notice: AnyNotice, authority: Authority) -> Letter:
    close = notice.close
    wording = wording_for(close)
    address = [one_line(part) for part in re.split(r"[,\r\n]", close.institution.address or "")]
    if isinstance(notice, BacktestNotice):
        subject, opening = backtest.subject(notice), backtest.opening(notice)
        figures, remarks, annex = backtest.figures(notice), backtest.remarks(notice), list[str]()
    else:
        subject, opening = _subject(notice, wording), _opening(notice, wording)
        figures, remarks, annex = _figures(close, wording), _remarks(notice, wording), _annex(close)
    return Letter(
        sender=one_line(close.institution.name),
        sender_address=[part for part in address if part],
        recipient=[authority.full_name, "Bankenaufsicht"],
        details=[
            ("Datum", german.date_of(notice.issued_at)),
            ("Stichtag", german.date(notice.date)),
            ("Geschäftsschluss", german.time_on(close.date, close.cutoff)),
            ("Berechnung", f"Fassung {notice.revision}"),
        ],
        reference=notice.id,
        subject=subject,
        opening=opening,
        figures=figures,
        remarks=[
            *restatement.remarks(close),
            *remarks,
            *([wording.repeal] if wording.repeal else []),
            f"Die {authority.other.full_name} erhält ein gleichlautendes Schreiben.",
        ],
        signatory=wording.signatory,
        annex=annex,
    )


def _subject(notice: Notice, wording: Wording) -> list[str]:
    title = {
        NoticeKind.BREACH: "Anzeige",
        NoticeKind.CORRECTION: "Berichtigung der Anzeige",
        NoticeKind.WITHDRAWAL: "Rücknahme der Anzeige",
    }[notice.kind]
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
    amounts = capital_tests.failures(close) or [
        f"Die Anforderungen wurden um {german.euros(notice.shortfall)} unterschritten."
    ]
    if earlier is None:
        return [f"gemäß {breach}", *amounts]

    dated = f"vom {german.date_of(earlier.issued_at)} (Zeichen {earlier.id})"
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
        figures += capital_tests.overheads(close)
        total = f"{wording.requirements} insgesamt{_so_far(close)}"
    return [
        *figures,
        Figure(
            total,
            german.euros(None if close.gaps and not close.requirement else close.requirement),
            is_total=True,
        ),
        Figure(wording.own_funds, german.euros(close.own_funds)),
        *capital_tests.tier3(close),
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


def _remarks(notice: Notice, wording: Wording) -> list[str]:
    remarks = []
    if _set_by_order(notice.close, wording):
        remarks.append(f"Maßgeblich sind die nach {wording.order_rule} angeordneten {wording.requirements}.")
    if notice.provisional:
        remarks.append(
            "Die Angaben sind vorläufig, weil die in der Anlage genannten Eingangsdaten fehlen. "
            "Ergibt sich mit ihnen eine andere Unterschreitung, teilen wir sie Ihnen unverzüglich mit."
        )
    return remarks


def _annex(close: Close) -> list[str]:
    listed = [
        clipped(one_line(f"{gap.subject}: {gap.message.german}"), LONGEST_GAP)
        for gap in close.gaps[:GAPS_LISTED]
    ]
    if len(close.gaps) > GAPS_LISTED:
        listed.append(f"Weitere, hier nicht aufgeführte Einträge: {len(close.gaps) - GAPS_LISTED}")
    return listed
