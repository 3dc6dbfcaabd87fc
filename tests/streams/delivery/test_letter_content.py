"""From the set-up to the signed page: addresses, causes and measures."""

import httpx

from alerts.channels.folder import FolderChannel
from solvwatch.api.app import create_app
from streams.basics.config import Oversight
from streams.closing.verifying import verify
from tests.support.books import Books
from tests.support.monitors import date, eventually

ENTITY = "test-eg"
BASE = f"/v1/entities/{ENTITY}"
TUESDAY = "2026-03-03T10:00:00+01:00"


async def test_a_letter_names_its_causes_and_takes_measures_until_it_is_released(site, tmp_path):
    books = Books().position("houses", "property", "10000000")
    books.counterparty("m-1", "natural_person", name="Erika Muster")
    channels = [FolderChannel(tmp_path / "letters")]
    async with site.monitor(channels=channels, oversight=Oversight(two_person_release=True)) as monitor:
        http = httpx.AsyncClient(
            transport=httpx.ASGITransport(create_app(monitor)), base_url="http://127.0.0.1"
        )
        await monitor.submit(books.news())
        stated = {"bafin_address": "Allee 1, 53117 Bonn", "preparer": "Kasse"}
        (await http.post(f"{BASE}/setup", json={"institution": stated})).raise_for_status()
        books.position("p-7", "property", "5000000", at=TUESDAY, name="Neubau Lindenhof")
        books.position("p-8", "loan", "2000000", at=TUESDAY, counterparty="m-1", name="Darlehen Muster")
        await monitor.submit(books.news())
        for day in (2, 3, 4):
            site.set_time(f"2026-03-0{day + 1}T00:01:00+01:00")
            await monitor.seal(ENTITY, date(f"2026-03-0{day}"))
        first, second = (each.message for each in await monitor.notices(ENTITY))
        assert second.close.causes == first.close.causes
        assert "Bearbeitet von;Kasse" in (await http.get(f"{BASE}/closes/2026-03-03/report.csv")).text

        async def measures(text, id=first.id):
            return await http.post(f"{BASE}/notices/{id}/measures", json={"text": text})

        assert (await measures("x" * 4001)).status_code == 422
        assert (await measures("Gemahnt.", "none")).status_code == 404
        assert (await measures(" Wir stunden\r\n\r\nden Kaufpreis.")).json()["measures"] == (
            "Wir stunden\nden Kaufpreis."
        )
        filed = tmp_path / "letters" / f"{first.id}-bafin.txt"
        await eventually(lambda: filed.exists() and "Kaufpreis" in filed.read_text())
        for person in ("Anna", "Ben"):
            await monitor.release(ENTITY, first.id, person)
            assert (await measures("Etwas anderes.")).status_code == 409
        letter = " ".join((await http.get(f"{BASE}/notices/{first.id}/bafin.txt")).text.split())

    for expected in (
        "Allee 1 53117 Bonn",
        "Zwischen dem 02.03.2026",
        "Sachanlagen „Neubau Lindenhof“",
        " 400.000,00 EUR Darlehen, Gegenpartei: eine Privatperson",  # 8 % of 5,000,000
        "Maßnahmen Wir stunden den Kaufpreis.",
    ):
        assert expected in letter
    assert not any(hidden in letter for hidden in ("p-7", "m-1", "Erika", "Darlehen Muster"))
    archived = b"".join(path.read_bytes() for path in site.archive.rglob("*.jsonl"))
    assert b"Kaufpreis" in archived and b"Erika" not in archived and b"Darlehen Muster" not in archived
    assert [verdict.faults for verdict in verify(site.archive)] == [[]]
