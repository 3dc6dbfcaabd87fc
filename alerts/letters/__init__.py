"""One notice or several as a German business letter. Both forms are pure functions of the notices."""

from alerts.basics.authority import Authority
from alerts.letters.combined import letter_id
from alerts.letters.pdf import letter_pdf
from alerts.letters.text import letter_text

__all__ = ["Authority", "letter_id", "letter_pdf", "letter_text"]
