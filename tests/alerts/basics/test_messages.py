import datetime as dt
import json
import re

import pytest
from pydantic import ValidationError

from alerts.basics.deliveries import Delivery
from alerts.basics.messages import message_id, parse_message, published
from tests.alerts.closes import alert, close, notice, notices_for


def test_a_stored_message_reads_back_as_it_was():
    for message in [*notices_for(close(), close("1.00", revision=2)), alert()]:
        assert parse_message(message.model_dump_json()) == message


def test_a_withdrawal_of_nothing_is_refused():
    with pytest.raises(ValidationError, match="must refer to an earlier notice"):
        parse_message(json.dumps(notice().model_dump(mode="json") | {"kind": "withdrawal"}))


def test_the_published_notice_has_the_fields_of_the_contract():
    shown = published(notice(), [Delivery(channel="folder")])
    assert (shown["date"], shown["kind"], shown["shortfall"]) == ("2026-04-02", "breach", "2058880.00")
    assert shown["provisional"] is False
    assert [(each["channel"], each["state"]) for each in shown["deliveries"]] == [("folder", "pending")]


def test_the_published_notice_stays_small_however_many_gaps_there_are():
    assert len(json.dumps(published(notice(gaps=tuple(map(str, range(5000)))), []))) < 1000


def test_ids_are_safe_and_distinct_whatever_the_entity_is_called():
    entities = ["a b", "a-b", "A-B", "../a/b", "a\r\nb", "住宅", "", "x" * 999, "x" * 1000]
    ids = {message_id(entity, dt.date(2026, 4, 2), "r1") for entity in entities}
    assert len(ids) == len(entities)
    assert all(re.fullmatch(r"[a-z0-9][a-z0-9-]{1,63}", each) for each in ids)


def test_the_id_of_a_notice_never_changes():
    assert notice().id == "nord-eg-2026-04-02-r1-462f0a38e2af6ab3"
