"""Why a disclosure is not produced."""

from enum import Enum


class Reason(Enum):
    """In German for the workbook, and in English for the command line."""

    PROSE = (
        "Eine Beschreibung, die das Institut selbst verfasst.",
        "the institution writes these descriptions itself",
    )
    NOT_HELD = ("Diese Angaben führt solvwatch nicht.", "solvwatch does not hold this data")
    MOVEMENTS = (
        "Braucht Buchungen oder Verläufe des Berichtszeitraums; die Tabellen beruhen auf Beständen.",
        "these need the period's bookings or history, and the tables rest on balances",
    )
    NOT_BUILT = ("Diese Aufgliederung erstellt solvwatch nicht.", "solvwatch does not make this breakdown")
    OWN_REPORT = ("Sie stehen im Bericht des jeweiligen Instituts.", "each has a report of its own")
    NOTHING_HELD = (
        "Die bekannten Daten enthalten zum Stichtag nichts dazu.",
        "the known data holds nothing of the kind on this date",
    )
    NOT_AS_SEALED = (
        "Die gespeicherten Ereignisse ergeben nicht mehr die Zeilen dieser Fassung.",
        "the stored events no longer give the rows of this revision",
    )

    def __init__(self, german: str, english: str) -> None:
        self.german = german
        self.english = english
