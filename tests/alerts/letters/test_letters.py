from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from pypdf import PdfReader

from alerts.basics.messages import parse_message
from alerts.letters import Authority, letter_id, letter_pdf, letter_text
from core.engine.result import Institution
from tests.alerts.closes import AMPLE, close, notice, notices_for

GAP = ("operating_year",)


def pages(message, authority=Authority.BAFIN):
    reader = PdfReader(BytesIO(letter_pdf(message, authority)))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


@pytest.fixture(params=["pdf", "text"])
def read(request):
    def words(message, authority=Authority.BAFIN):
        if request.param == "pdf":
            return " ".join(pages(message, authority))
        return " ".join(letter_text(message, authority).split())

    return words


@pytest.mark.parametrize(
    "expected",
    [
        "Spar- und Bauverein Nord eG Musterstraße 1",
        "Anzeige nach § 6 WuSolvV",
        "§ 2 Absatz 2 WuSolvV zum Geschäftsschluss am 02.04.2026 um 24:00 Uhr MESZ nicht eingehalten",
        "um 2.058.880,00 EUR unterschritten",
        "(§§ 13 bis 15 WuSolvV) 22.678.880,00 EUR",
        "(§ 60 WuSolvV) 180.000,00 EUR",
        "insgesamt 22.858.880,00 EUR Anrechenbares Eigenkapital 20.800.000,00 EUR",
        "7,28 %",
        "Mitglied des Vorstands",
    ],
)
def test_a_breach_letter_states_the_facts(read, expected):
    assert expected in read(notice())


def test_each_authority_gets_its_own_letter_that_names_the_other(read):
    for authority in Authority:
        letter = read(notice(), authority)
        assert f"{authority.full_name} Bankenaufsicht" in letter
        assert f"Die {authority.other.full_name} erhält" in letter


def test_later_letters_quote_the_one_they_replace(read):
    notices = notices_for(
        close(), close("20000000.00", revision=2), close(AMPLE, revision=3), close(revision=4)
    )
    _, correction, withdrawal, renewed = map(read, notices)
    assert f"Bezug: Schreiben vom 03.04.2026, Zeichen {notices[0].id} Sehr" in correction
    assert "Anzeige vom 03.04.2026 über eine Unterschreitung von 2.058.880,00 EUR" in correction
    assert "um 2.858.880,00 EUR unterschritten" in correction
    assert "Anzeige vom 03.04.2026 über eine Unterschreitung von 2.858.880,00 EUR zurück" in withdrawal
    assert "Überschuss 7.141.120,00 EUR" in withdrawal
    assert "Rücknahme vom 03.04.2026 halten" in renewed
    assert f"Zeichen {notices[2].id}" in renewed
    assert len(pages(notices[0])) == 1


def test_a_provisional_letter_lists_its_gaps_and_shows_no_zero_for_them(read):
    letter = read(notice(operational="0.00", gaps=GAP))
    assert "Vorläufige Anzeige" in letter
    assert "(§ 60 WuSolvV) unbekannt" in letter
    assert "Geschäftsjahre: is missing" in letter


def test_a_provisional_withdrawal_does_not_claim_compliance(read):
    letter = read(notices_for(close(gaps=GAP), close(AMPLE, revision=2, gaps=GAP))[-1])
    assert "steht noch nicht fest" in letter
    assert "eingehalten" not in letter


def test_an_order_is_named_only_where_it_sets_the_requirement(read):
    letter = read(notice(ordered="25000000.00"))
    assert "Summe der Anrechnungsbeträge 22.858.880,00 EUR" in letter
    assert "(§ 51a Absatz 2 KWG) 25.000.000,00 EUR" in letter
    assert "§ 51a" not in read(notice(ordered="1000000.00"))


@pytest.mark.parametrize("name", ["<b>Bau</b> & <img src='x'/> &amp; <", "Łódź Şişli Ωμέγα Жильё Nguyễn eG"])
def test_a_name_is_printed_as_it_is(read, name):
    assert f"Unternehmen, {name}, die" in read(notice(institution=Institution(name=name)))


def test_a_name_cannot_add_lines_or_reverse_the_text(read):
    assert "Unternehmen, A B eG, die" in read(notice(institution=Institution(name="A\r\nB\u202e\x00 eG")))


def test_a_character_outside_the_typeface_is_spelt_out():
    assert "Bau [U+4F4F] eG" in pages(notice(institution=Institution(name="Bau 住 eG")))[0]


@pytest.mark.parametrize("name", ["W" * 6000, "Wohnungsbau " * 600, "住" * 300], ids=["word", "words", "cjk"])
def test_endless_names_and_gaps_flow_onto_further_pages(name):
    institution = Institution(name=name, address="Lange Straße 1,\n" * 200)
    letter = " ".join(pages(notice(institution=institution, gaps=("g" * 9000, *map(str, range(999))))))
    assert "Unterschreitung (vorläufig) 2.058.880,00 EUR" in letter
    assert "Mitglied des Vorstands" in letter
    assert "nicht aufgeführte Einträge: 900" in letter


def test_the_same_notice_gives_the_same_bytes_after_storage_and_from_any_thread():
    stored = parse_message(notice().model_dump_json())
    with ThreadPoolExecutor(4) as pool:
        copies = set(pool.map(letter_pdf, [stored] * 4, [Authority.BAFIN] * 4))
    assert copies == {letter_pdf(notice(), Authority.BAFIN)}


def test_every_font_is_embedded():
    for page in PdfReader(BytesIO(letter_pdf(notice(gaps=GAP), Authority.BAFIN))).pages:
        assert all("/FontFile2" in font["/FontDescriptor"] for font in page["/Resources"]["/Font"].values())


def test_what_the_entity_has_not_stated_is_a_blank(read):
    letter = read(notice(), Authority.BUNDESBANK)
    for label in ("Hauptverwaltung", "Straße", "PLZ, Ort"):
        assert f"{label}: ______" in letter
    assert "Maßnahmen" in letter


@pytest.mark.parametrize("separator", [", ", "\n", ",\r\n"])
def test_each_authority_is_addressed_as_stated(read, separator):
    office = "Hauptverwaltung in Bremen, Niedersachsen und Sachsen-Anhalt"
    institution = Institution(
        name="Bau eG",
        bafin_address="Allee 1, 53117 Bonn",
        bundesbank_address=separator.join(["Deutsche Bundesbank", office, "Platz 5", "30159 Hannover"]),
        register_entry="GnR 12",
        institution_number="123456",
        contact="Kasse <1>",
    )
    message = notice(institution=institution)
    lines = f"\n\nDeutsche Bundesbank\n{office}\nPlatz 5\n30159 Hannover\n\n"
    assert lines in letter_text(message, Authority.BUNDESBANK)
    for stated in ("Finanzdienstleistungsaufsicht Allee 1 53117 Bonn", "GnR 12", "123456", "Kasse <1>"):
        assert stated in read(message)


@pytest.mark.parametrize("measures", ["Wir haben <b>gemahnt</b>.", "W" * 4000, "Ja.\n" * 1000], ids=len)
def test_stated_measures_are_printed_whole(measures):
    letter = "".join(pages(notice().model_copy(update={"measures": measures})))
    assert letter.count(measures[0]) >= measures.count(measures[0])
    assert measures.split()[-1][:20] in letter


def test_several_notices_share_one_letter_with_a_table(read):
    _, withdrawal = notices_for(close(day=8), close(AMPLE, day=8, revision=2))
    several = [notice(), notice("20000000.00", day=7, gaps=GAP), withdrawal]
    letter = read(several[::-1])
    assert "Anzeigen und Rücknahme nach § 6 WuSolvV" in letter
    assert (
        "02.04.2026 Anzeige 22.858.880,00 20.800.000,00 2.058.880,00 "
        "07.04.2026 Anzeige, vorläufig 22.858.880,00 20.000.000,00 2.858.880,00 "
        "08.04.2026 Rücknahme 22.858.880,00 30.000.000,00 0,00"
    ) in letter
    assert "Geschäftsjahre: is missing" in letter
    assert all(each.id in letter for each in several)
    assert letter_id(several) == letter_id(several[::-1]) != letter_id(several[:2])
    assert (letter_id(several[:1]), read(several[:1])) == (notice().id, read(notice()))


def test_a_long_table_repeats_its_head_on_each_page():
    first, second, *_ = pages([notice(day=day) for day in (1, 2, 7, 8, 9, 10)] * 8)
    assert all("Stichtag Art Anforderung" in page for page in (first, second))
