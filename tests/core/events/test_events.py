import json
from decimal import Decimal

import pytest

from core.basics.errors import Refused
from core.events import Intake, canonical, parse_event
from tests.support.cases import NAMES, case_events

ENVELOPE = '"event_id":"e","entity":"eg","at":"2026-03-02T09:30:00+01:00"'


def position(**fields):
    base = json.loads(f"{{{ENVELOPE}}}") | {"type": "position", "id": "p", "kind": "property", "amount": "1"}
    return json.dumps(base | fields)


@pytest.mark.parametrize(
    ("number", "amount"),
    [
        ("1.005", "1.01"),
        ("-1.005", "-1.01"),
        ("-0.001", "0.00"),
        ("999999999999999.99", "999999999999999.99"),
    ],
)
def test_a_json_number_is_read_as_a_decimal_and_rounded_half_up(number, amount):
    event = parse_event(position().replace('"amount": "1"', f'"amount": {number}'))
    assert str(event.amount) == amount
    assert event.amount == Decimal(amount)


@pytest.mark.parametrize(
    ("line", "named"),
    [
        (position(amout="1"), "amout: unknown field"),
        (position(kind="hous"), "kind: 'hous' is not supported"),
        (position(type="positon"), "type: 'positon' is not supported"),
        (position(type=["position"]), "type: "),
        (position(amount=None), "amount: required"),
        (position(amount="1,5"), "amount: '1,5' is not a decimal"),
        (position(amount=True), "amount: True"),
        (position(amount="NaN"), "amount: 'NaN'"),
        (position(amount="1e999"), "more than 15 digits"),
        (position(amount="999999999999999.995"), "more than 15 digits"),
        (position(provisions="-1"), "provisions: should be greater"),
        (position(currency="EURO"), "currency: 'EURO'"),
        (position(at="2026-03-02T09:30:00"), "at: '2026-03-02T09:30:00' lacks its offset"),
        (position(at="0001-01-01T00:00:00+01:00"), "outside the years"),
        (position(maturity_date=20260101), "maturity_date: "),
        (position(kind="loan"), "counterparty: required for kind loan"),
        (position(cleared="yes"), "cleared: "),
        (position(id="a\nb"), "id: holds a control character"),
        (position(id="\ud800"), "id: "),
        (position().replace("{", '{"amount":"2",'), "'amount' appears twice"),
        ("[" * 100_000, "nested too deeply"),
        ("[]", "JSON object"),
        ("{", "not JSON"),
        (b"\xff", "not UTF-8"),
    ],
    ids=lambda value: repr(value[-30:]),
)
def test_bad_input_is_refused_by_name(line, named):
    with pytest.raises(Refused) as refusal:
        parse_event(line)
    assert named in str(refusal.value)
    assert str(refusal.value).encode()


def test_an_event_is_a_duplicate_in_any_spelling_and_refused_with_other_content():
    intake = Intake()
    assert intake.admit(parse_event(position(quantity="10")))
    respelt = position(
        amount=1.0, at="2026-03-02T08:30:00Z", funded_in_currency=True, quantity="1.0e1", cleared=None
    )
    assert not intake.admit(parse_event(respelt))
    assert intake.admit(parse_event(position(entity="other", amount="2")))
    with pytest.raises(Refused, match="other content"):
        intake.admit(parse_event(position(amount="2")))


@pytest.mark.parametrize("name", NAMES)
def test_the_stored_form_reads_back_as_the_same_event(name):
    for event in case_events(name):
        assert canonical(parse_event(canonical(event))) == canonical(event)
        assert dict(parse_event(canonical(event))) == dict(event)
