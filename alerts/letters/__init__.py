"""One notice or several as a German business letter. Both forms are pure functions of the notices."""

from alerts.basics.authority import Authority
from alerts.letters.combined import Notices, letter_id
from alerts.letters.text import letter_text

__all__ = ["Authority", "letter_id", "letter_pdf", "letter_text"]


def letter_pdf(notice: Notices, authority: Authority) -> bytes:
    """Importing reportlab would take a tenth of the monitor's start."""
    from alerts.letters import pdf

    return pdf.letter_pdf(notice, authority)
