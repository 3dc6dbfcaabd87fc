import pytest

from alerts.basics.messages import parse_message
from alerts.channels.folder import FolderChannel
from alerts.letters import Authority, letter_pdf
from tests.alerts.closes import alert, notice


def files_in(folder):
    return {path: path.stat().st_ino for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("entity", ["nord-eg", "../../x\n"])
async def test_a_notice_is_filed_as_four_letters_and_its_json(tmp_path, entity):
    folder, message = tmp_path / "data" / "notices", notice(entity=entity)
    await FolderChannel(folder).send(message, {})
    record = folder / f"{message.id}.json"
    letters = [
        folder / f"{message.id}-{to}.{kind}" for kind in ("pdf", "txt") for to in ("bafin", "bundesbank")
    ]
    assert set(files_in(tmp_path)) == {*letters, record}
    assert letters[0].read_bytes() == letter_pdf(message, Authority.BAFIN)
    assert parse_message(record.read_bytes()) == message


async def test_filing_again_restores_what_is_missing_and_leaves_the_rest(tmp_path):
    await FolderChannel(tmp_path).send(notice(), {})
    lost = tmp_path / f"{notice().id}-bundesbank.pdf"
    lost.unlink()
    kept = files_in(tmp_path)
    await FolderChannel(tmp_path).send(notice(), {})
    assert files_in(tmp_path) == kept | {lost: lost.stat().st_ino}


async def test_an_internal_alert_is_kept_apart_from_the_letters(tmp_path):
    await FolderChannel(tmp_path).send(alert(), {})
    assert list(files_in(tmp_path)) == [tmp_path / "internal" / f"{alert().id}.json"]
