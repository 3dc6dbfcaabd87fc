from alerts.letters import Authority, letter_pdf, letter_text
from core.engine.result import Difference, LateEvent, Restatement
from tests.alerts.closes import AMPLE, NOW, close, notices_for


def test_a_withdrawal_lists_the_changes_and_the_kinds_of_late_events():
    restatement = Restatement(
        differences=[
            Difference(field="shortfall", before="2058880.00", after="0.00"),
            Difference(field="0010", before=None, after="30000000.00"),
            Difference(field="status", before="breach", after="compliant"),
        ],
        late_events=[
            LateEvent(event_id=f"<b>\n{n}", type="position", subject="loan", at=NOW) for n in range(7)
        ],
        late_event_count=40,
    )
    _, withdrawal = notices_for(close(), close(AMPLE, revision=2, restatement=restatement))
    text = " ".join(letter_text(withdrawal, Authority.BAFIN).split())
    assert "gegenüber Fassung 1 der Berechnung: Unterschreitung in EUR von 2.058.880,00 auf 0,00;" in text
    assert "Meldezeile 0010 von unbekannt auf 30.000.000,00; das Ergebnis der Prüfung." in text
    assert "Positionen (Anzahl: 7, mit Wirkung ab 03.04.2026); weitere: 33." in text
    assert "loan" not in text
    assert letter_pdf(withdrawal, Authority.BAFIN).startswith(b"%PDF")
