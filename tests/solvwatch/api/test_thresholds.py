import json

from tests.support.books import Books
from tests.support.service import eventually, solvwatch

PATH = "/v1/entities/losing"


def alerts_of(service, entity):
    return [each for each in service.get(f"/v1/entities/{entity}/alerts") if each["kind"].startswith("kwg")]


def test_a_loss_alerts_the_board_with_a_draft_that_no_authority_gets(service, smtp, tmp_path):
    books = Books("losing", kwg_thresholds=True).position("till", "cash", 1)
    books.add("own_funds", member_capital=0, reserves=20_000_000, interim_loss=1_200_000)
    service.post("/v1/events", Books("small-and-off").news() + b"\n" + books.news())

    def delivered():
        found = alerts_of(service, "losing")
        return found and {each["state"] for each in found[0]["deliveries"]} == {"delivered"} and found

    (alert,) = eventually(delivered)
    assert (alert["kind"], alert["threshold"]["limit"]) == ("kwg_loss", "1000000.00")
    assert not {"mail-bafin", "mail-bundesbank"} & {each["channel"] for each in alert["deliveries"]}
    mails = [mail for mail in smtp.received if "-kwg-" in mail.message["Message-ID"]]
    assert {address.partition("@")[2] for mail in mails for address in mail.recipients} == {"coop.example"}
    assert not any(mail.attachments for mail in mails)
    assert service.get(f"{PATH}/notices") == alerts_of(service, "small-and-off") == []

    run = solvwatch("thresholds", "--entity", "losing", "--url", service.url, "--drafts", tmp_path)
    assert (run.returncode, len([*tmp_path.glob("entwurf-*")])) == (3, 4)
    draft = f"{PATH}/thresholds/loss/bundesbank"
    assert service.http.get(f"{draft}.txt").text == next(tmp_path.glob("*bundesbank.txt")).read_text()

    service.post("/v1/events", books.add("own_funds", member_capital=0, reserves=20_000_000).news())
    eventually(lambda: service.http.get(f"{draft}.txt").status_code == 422)
    text = service.http.get(f"{draft}.txt", params={"alert": alert["id"]}).text
    assert "1.200.000,00 EUR" in text and "seit diesem Stand geändert" in text
    assert service.http.get(f"{draft}.pdf", params={"alert": alert["id"]}).content.startswith(b"%PDF")
    assert service.http.get(f"{draft}.pdf", params={"alert": "other"}).status_code == 404


def test_the_command_reads_the_floor_and_the_losses_from_german_tables(tmp_path):
    tables = {
        "institut": "Typ;Name;Anfangskapital am 31.12.2013\nentity;Klein eG;3.000.000,00\n",
        "kapital": "Typ;Geschäftsguthaben;Rücklagen\nown_funds;1.000.000,00;2.100.000,00\n",
        "jahre": "Typ;Jahr;Spareinlagen;Sparzinsen;Bankverbindlichkeiten;Bankzinsen;Jahresfehlbetrag;"
        "Eigenkapital zu Jahresbeginn\noperating_year;2025;[1,1,1,1];0;[1,1,1,1];0;100.000,00;3.200.000,00\n",
    }
    for name, table in tables.items():
        (tmp_path / f"{name}.csv").write_text(table)
    options = ("--entity", "klein", "--at", "2026-01-05", "--date", "2026-03-02", "--json")
    run = solvwatch("thresholds", *tmp_path.glob("*.csv"), *options)
    assert run.returncode == 0, run.stderr
    assert [each["limit"] for each in json.loads(run.stdout)["thresholds"]][:2] == ["155000.00", "3000000.00"]
