"""Whatever reading a file has to say, it says in German too."""

import json
import re
from contextlib import suppress

import pytest

from core.basics.language import Language, speaking
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.summaries import RefusedFiles
from solvwatch.files.reading.events import Reading
from solvwatch.files.reading.uploads import check_upload
from solvwatch.files.sources.source import Source
from tests.support.places import ROOT

TRIALS = ROOT / "tests" / "trials"
QUOTED = re.compile(r"""'[^']*'|"[^"]*"|`[^`]*`|\S*[/_.]\w\S*|--\S+""")
ENGLISH = re.compile(
    r"\b(the|is|are|has|and|or|not|no|of|for|with|it|this|give|such|row|rows|line|column|file|should|must"
    r"|unknown|missing|required|account|more|than|from|to|be|use|only)\b"
)
HEADER = "Kennung;Art;Betrag;Zeitpunkt\n"
SERIES = "BBEX3.D.USD.EUR.BB.AC.000"

FAULTY = [
    ("", "no_events", "die Datei enthält keine Ereignisse"),
    ("%PDF-1.7\n", "unsupported_format", "eine PDF-Datei wird nicht gelesen"),
    ('"EXTF";700;21;"Buchungsstapel";12\n', "unsupported_format", "exportieren Sie die Summen- und"),
    ("<a><b></a>", "bad_file", "kein wohlgeformtes XML"),
    ("Hund;Katze\n1;2\n", "no_header", "keine Zeile nennt zwei bekannte Spalten"),
    ("Kennung;Art;Betrag\na;Kasse;5\n", "no_time", "„Gültig ab“"),
    (HEADER + "a;Kasse;zwölf;31.12.2026\n", "bad_cell", "Zeile 2, Spalte C (Betrag): 'zwölf' ist keine Zahl"),
    (HEADER + "a;Kasse;1.250;31.12.2026\n", "ambiguous", "bedeutet 1250 im „Zahlenformat“"),
    (HEADER + "a;Kasse;5;31.02.2026\n", "bad_cell", "das Datum '31.02.2026' gibt es nicht"),
    (HEADER + 'a;"Kasse;5;31.12.2026\n', "bad_file", "prüfen Sie ihre Anführungszeichen"),
    (HEADER + "a;Kasse;5\0;31.12.2026\n", "bad_file", "Zeile 2 enthält ein NUL-Byte"),
    (HEADER + "a;Kasse;5;31.12.2026\n" + "\0" * 512, "bad_file", "Zeile 3 enthält ein NUL-Byte"),
    (f"{SERIES};Datum\n1,08;2026-03-02\n", "bad_file", "verschieben Sie seine Spalte nach vorn"),
    (f"{SERIES};{SERIES}_FLAGS;\n1,08;;2026-03-02\n", "bad_file", "verschieben Sie seine Spalte nach vorn"),
    ('{"type": "position"}\n', "invalid_event", "Zeile 1: "),
    ('{"type": \n', "invalid_event", "Zeile 1: "),
    (":20:X\n:25:1/2\n:60F:C261230EUR1,00\n", "bad_row", "die MT940 hat keinen Schlusssaldo"),
]


def english_in(sentences):
    return [each for each in sentences if ENGLISH.search(QUOTED.sub("", each))]


def answer_to(content, language=Language.GERMAN):
    checked = check_upload(Reading([Source("a.csv", content.encode())], ReadOptions("nord")))
    with speaking(language):
        return checked.upload.model_dump(mode="json") | {"error": checked.refusal().spoken}


@pytest.mark.parametrize(("content", "code", "says"), FAULTY)
def test_a_fault_has_german_words_and_the_same_code_in_both_languages(content, code, says):
    german, english = answer_to(content), answer_to(content, Language.ENGLISH)
    assert says in german["error"]
    assert english_in([german["error"], *german["notes"]]) == []
    assert english["error"].startswith("nothing was applied")
    assert german["faults"][0]["code"] == english["faults"][0]["code"] == code


def test_thousands_of_faults_are_counted_with_german_numbers():
    answer = answer_to(HEADER + "".join(f"k{n};Kasse;x;31.12.2026\n" for n in range(1250)))
    assert answer["notes"][-1] == "insgesamt 1.250 Fehler"
    assert english_in([answer["error"], *answer["notes"]]) == []


def said_of(folder, words):
    files = [folder / word for word in words if (folder / word).is_file()]
    mappings = [MappingFile.load(Source(file)) for file in files if file.suffix == ".toml"]
    options = ReadOptions("nord", mapping=mappings[0]) if mappings else ReadOptions("nord")
    reading = Reading([file for file in files if file.suffix not in (".toml", ".jsonl")], options)
    with suppress(RefusedFiles):
        list(reading)
    return [fault.cause for fault in reading.faults] + [note.text for note in reading.notes]


def test_the_trials_are_answered_without_english():
    said = [
        sentence.german
        for listing in sorted(TRIALS.glob("*/trials.json"))
        for trial in json.loads(listing.read_text("utf-8"))
        for sentence in said_of(listing.parent, trial["args"].split())
    ]
    assert len(said) > 30
    assert english_in(said) == []
