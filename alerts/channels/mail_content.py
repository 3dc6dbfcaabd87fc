"""The subject, body and attachment of each mail."""

import datetime as dt
from email.message import EmailMessage
from email.policy import SMTP

from alerts.basics.messages import InternalAlert
from alerts.basics.plain_text import clipped, one_line
from alerts.letters import Authority, letter_id, letter_pdf, letter_text
from alerts.letters.combined import Notices, in_order
from alerts.letters.content import compose

LONGEST_NAME = 120


def letter_mail(notices: Notices, authority: Authority) -> EmailMessage:
    letter = compose(notices, authority)
    subject = f"{': '.join(letter.subject)} – {_header_text(letter.sender)}"
    written_at = max(notice.issued_at for notice in in_order(notices))
    mail = _mail(subject, letter_text(notices, authority), written_at)
    mail.add_attachment(
        letter_pdf(notices, authority),
        maintype="application",
        subtype="pdf",
        filename=f"{letter_id(notices)}-{authority}.pdf",
    )
    return mail


def alert_mail(alert: InternalAlert) -> EmailMessage:
    subject = f"[solvwatch] {_header_text(alert.entity)}: {alert.kind.replace('_', ' ')} on {alert.date}"
    body = (
        f"{alert.message.german}\n\n"
        "Dies ist eine interne Warnung, keine Anzeige an die Aufsicht.\n\n"
        f"{alert.message.english}\n\n"
        f"Entity: {one_line(alert.entity)}\n"
        f"Raised: {alert.raised_at.isoformat(timespec='seconds')}\n"
        f"Id:     {alert.id}\n\n"
        "This is an internal alert, not a notice to the authorities.\n"
    )
    return _mail(subject, body, alert.raised_at)


def _mail(subject: str, body: str, written_at: dt.datetime) -> EmailMessage:
    mail = EmailMessage(SMTP)
    mail["Subject"] = subject
    mail["Date"] = written_at
    mail["Auto-Submitted"] = "auto-generated"
    mail.set_content(body, cte="quoted-printable")
    return mail


def _header_text(text: str) -> str:
    """The mail library decodes `=?…?=` in a header, which could bring a line break back in."""
    return clipped(one_line(text), LONGEST_NAME).replace("=?", "= ?")
