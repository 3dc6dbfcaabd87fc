"""The draft of a notice under KWG § 24(1). It is no message, so no channel can take it."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal

from alerts.basics import german
from alerts.basics.authority import Authority
from alerts.basics.messages import message_id
from alerts.basics.plain_text import one_line
from alerts.letters import addressing
from alerts.letters.parts import Figure, Letter, Passage
from alerts.letters.passages import MEASURES
from alerts.letters.text import laid_out
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Institution
from core.law.kwg.capital import LEAST_INITIAL_CAPITAL
from core.law.kwg.models import Name, Threshold, Thresholds

MARK = "Entwurf: vor dem Versand prüfen, ergänzen und unterschreiben."
OUTDATED = "Die Zahlen haben sich seit diesem Stand geändert."
_BLANK_LINES = 2


@dataclass(frozen=True)
class Draft:
    entity: str
    date: dt.date
    institution: Institution
    threshold: Threshold
    is_outdated: bool = False

    @classmethod
    def of(cls, result: Thresholds, name: Name) -> "Draft":
        threshold = result.named(name)
        if not threshold.needs_notice:
            raise Refused(Phrase("{paragraph} asks for no notice", paragraph=threshold.paragraph))
        if not threshold.is_crossed:
            raise Refused(
                Phrase("there is no draft, since no crossing is known: {reason}", reason=threshold.message)
            )
        return cls(result.entity, result.date, result.institution, threshold)

    @property
    def reference(self) -> str:
        return message_id(self.entity, self.date, f"kwg-{self.threshold.name.replace('_', '-')}")

    def file_name(self, authority: Authority, ending: str) -> str:
        return f"entwurf-{self.reference}-{authority}.{ending}"

    def text(self, authority: Authority) -> str:
        return laid_out(self._letter(authority))

    def pdf(self, authority: Authority) -> bytes:
        from alerts.letters.pdf import rendered

        return rendered(self._letter(authority))

    def _letter(self, authority: Authority) -> Letter:
        institution, is_loss = self.institution, self.threshold.name is Name.LOSS
        paragraph = f"§ 24 Abs. 1 Nr. {4 if is_loss else 9} KWG"
        subject, fact, figures = (_loss if is_loss else _initial_capital)(self.threshold)
        return Letter(
            sender=one_line(institution.name),
            sender_address=addressing.lines_of(institution.address),
            recipient=addressing.recipient(institution, authority),
            details=[
                *addressing.particulars(institution),
                ("Datum", addressing.BLANK),
                ("Stand", german.date(self.date)),
            ],
            reference=self.reference,
            subject=[MARK, *([OUTDATED] if self.is_outdated else []), f"Anzeige nach {paragraph}", subject],
            refers_to=None,
            opening=[
                f"gemäß {paragraph} zeigen wir an, dass bei unserer Genossenschaft, "
                f"{one_line(institution.name)}, {fact}."
            ],
            figures=figures,
            table=[],
            remarks=["Zugrunde gelegt haben wir das haftende Eigenkapital nach § 51a Abs. 6 KWG."],
            passages=[Passage(heading, blank_lines=_BLANK_LINES) for heading in ("Ursachen", MEASURES)],
            closing=[f"Die {authority.other.full_name} erhält ein gleichlautendes Schreiben."],
            signatory="Mitglied des Vorstands",
            annex=[],
        )


def _loss(threshold: Threshold) -> tuple[str, str, list[Figure]]:
    loss, capital = threshold.amount or Decimal(0), threshold.capital or Decimal(0)
    figures = [
        Figure("Haftendes Eigenkapital vor dem Verlust", german.euros(capital)),
        Figure("Verlust", german.euros(loss), is_total=True),
    ]
    if capital > 0:
        figures.insert(1, Figure("Davon 5 %", german.euros(threshold.limit)))
        figures.append(Figure("Anteil am Eigenkapital", german.percent(100 * loss / capital)))
    fact = (
        f"ein Verlust von {german.euros(loss)} eingetreten ist, der mindestens 5 % des Eigenkapitals beträgt"
    )
    return "Verlust in Höhe von 5 % des harten Kernkapitals", fact, figures


def _initial_capital(threshold: Threshold) -> tuple[str, str, list[Figure]]:
    capital, floor = threshold.amount or Decimal(0), threshold.limit or Decimal(0)
    rule = "§ 64r Abs. 19" if floor < LEAST_INITIAL_CAPITAL else "§ 51c Abs. 5"
    figures = [
        Figure(f"Mindestbetrag nach {rule} KWG", german.euros(floor)),
        Figure("Anfangskapital", german.euros(capital)),
        Figure("Unterschreitung", german.euros(floor - capital), is_total=True),
    ]
    fact = (
        "das Anfangskapital unter die Mindestanforderung nach § 33 Abs. 1 Satz 1 Nr. 1 in Verbindung mit "
        f"{rule} KWG gesunken ist"
    )
    return "Absinken des Anfangskapitals unter die Mindestanforderung", fact, figures
