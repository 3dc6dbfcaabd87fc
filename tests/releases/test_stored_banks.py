import shutil
from pathlib import Path

import pytest

from alerts.letters import Authority, letter_text
from streams.closing.verifying import verify
from tests.support.books import DAY
from tests.support.groups import GROUP
from tests.support.monitors import date
from tests.support.stored import BANK, BANKS_NOW, bank_events, load

FORMATS = sorted(Path(__file__).parent.glob("format-*"))


@pytest.mark.parametrize("stored", FORMATS, ids=lambda path: path.name)
async def test_what_an_earlier_format_stored_of_a_bank_and_a_group_opens_whole(site, stored):
    shutil.copytree(stored / "banks" / "archive", site.archive)
    await load(site.redis, stored / "banks" / "redis.jsonl")
    site.set_time(BANKS_NOW)
    async with site.monitor() as monitor:
        for entity, shortfall, duty in ((BANK, 5_000, "§ 7 SolvV"), (GROUP, 135_000, "§ 7 Absatz 3 SolvV")):
            (close,) = await monitor.closes(entity)
            assert (close.shortfall, (await monitor.status(entity)).shortfall) == (shortfall, shortfall)
            assert await monitor.seal(entity, date(DAY)) == close
            ((notice, deliveries),) = await monitor.notices(entity)
            assert [test.shortfall for test in notice.close.failed_tests] == [shortfall]
            assert duty in " ".join(letter_text(notice, Authority.BAFIN).split())
            assert {delivery.state for delivery in deliveries} == {"delivered"}
        receipt = await monitor.submit(bank_events())
        assert (receipt.accepted, receipt.rejected) == (0, [])
    found = {verdict.entity: (verdict.closes, verdict.faults) for verdict in verify(site.archive)}
    assert found == {BANK: (1, []), GROUP: (1, []), "bank": (0, []), "leasing": (0, [])}
