"""The columns vouch for a row only if its model would accept it, and hold what the model would."""

import inspect
import json
from contextlib import suppress
from hashlib import sha256
from typing import Annotated

import polars as pl
import pytest
from pydantic import AfterValidator, field_validator, model_validator

from core.basics.errors import Refused
from core.events import MAX_LINE_BYTES, canonical, parse_event
from core.events.columns import shapes
from core.events.columns.checks import FEWEST_ROWS, batches_from
from core.events.columns.forms import Form, forms_of
from core.events.columns.json_lines import JsonColumns, lines_of
from core.events.envelope import Part
from core.events.fields import Id, Money
from core.events.positions import Position
from core.events.reference import Counterparty
from tests.support.untidy_lines import AMOUNTS, ODD

ENVELOPE = {"event_id": "e", "entity": "a", "at": "2026-03-02T08:00:00+01:00", "id": "x"}
LOAN = ENVELOPE | {"type": "position", "kind": "loan", "counterparty": "c", "amount": "1.00"}
DEBTOR = ENVELOPE | {"type": "counterparty", "sector": "public_body", "country": "FR"}


def line_with(event, field, value):
    return json.dumps(event | {field: "?"}).replace('"?"', value)


def vouched(lines):
    batches = batches_from(JsonColumns().texts(pl.Series(lines * FEWEST_ROWS)))
    return {
        place: batch.event(row)
        for batch in batches
        for row, place in enumerate(batch.places.tolist())
        if place < len(lines)
    }


@pytest.mark.parametrize("event", [LOAN, DEBTOR], ids=["position", "counterparty"])
def test_any_value_in_any_field_is_read_as_the_model_reads_it(event):
    fields = shapes.COLUMNAR[event["type"]].model_fields
    lines = [line_with(event, field, value) for field in fields for value in (*AMOUNTS, *ODD)]
    batches = batches_from(JsonColumns().texts(pl.Series(lines)))
    assert sum(map(len, batches)) > 200
    for batch in batches:
        for place, found in zip(batch.places.tolist(), batch.events(), strict=True):
            assert canonical(found) == canonical(parse_event(lines[place])), lines[place]


def test_a_block_that_is_read_whole_gives_the_rows_of_its_lines():
    def rows(texts):
        return [row["type"] and {k: v for k, v in row.items() if v is not None} for row in texts.to_dicts()]

    plain = json.dumps(LOAN)
    added = ('"amount":"2"', '"unknown":"2"', '"currency":"USD"', '"on_demand":"true"', '"on_demand":true')
    lines = [
        *(line_with(LOAN, "id", value) for value in ODD),
        *(f"{plain[:-1]},{pair}}}" for pair in added),
        *(
            "",
            " ",
            "{}",
            plain + plain,
            plain + "\r",
            plain.replace(",", ",\n"),
            plain.ljust(MAX_LINE_BYTES + 1),
        ),
    ]
    columns = JsonColumns()
    for line in lines:
        columns.texts_of(plain)
        block = f"{plain}\n{line}\n{plain}"
        assert rows(columns.texts_of(block)) == rows(columns.texts(lines_of(block))), line[:300]


def test_amounts_are_rounded_half_up_and_pass_through_no_float():
    amounts = {
        "2.675": "2.68",
        '"-0.005"': "-0.01",
        '"-0.5"': "-0.50",
        "-0.004": "0.00",
        "90071992547409.93": "90071992547409.93",
        "1.004999999999999999999": "1.00",
    }
    found = vouched([line_with(LOAN, "amount", amount) for amount in amounts])
    assert [str(event.amount) for event in found.values()] == list(amounts.values())


def test_a_null_is_absent_and_a_repeated_or_unknown_key_is_left_to_the_model():
    plain = json.dumps(LOAN)[:-1]
    ends = [', "currency": null}', ', "amount": "1.00"}', ', "amount": null}', ', "amuont": "1"}']
    ends.append(', "amount": "1.00"' * 64 + "}")  # as many more quotes as a byte can count
    assert vouched([plain + end for end in ends]) == {0: parse_event(json.dumps(LOAN))}


def test_rows_that_differ_only_in_what_a_validator_asks_are_told_apart():
    changes = [
        *({"kind": "liability", "amount": amount} for amount in ("0", "-1", "1")),
        *({"contra": True, "amount": amount} for amount in ("0", "1", "-1")),
        *({"kind": "commodity", "quantity": 1, "instrument": name} for name in ("oil", "XAU")),
        *({"start_date": "2026-01-02", "maturity_date": f"2026-01-0{day}"} for day in (2, 1, 3)),
        *({"final_amount": amount} for amount in ("0", "1")),
        *({"funded_in_currency": True, "currency": currency} for currency in ("USD", "EUR")),
    ]
    lines, expected = [json.dumps(LOAN | change) for change in changes], {}
    for place, line in enumerate(lines):
        with suppress(Refused):
            expected[place] = parse_event(line)
    assert len(expected) == len(lines) - 5
    assert vouched(lines) == expected


@pytest.mark.parametrize(("model", "reviewed"), [(Position, "e5e57aed069c"), (Counterparty, "1e472d9ba042")])
def test_the_questions_were_reviewed_against_the_validators_as_they_are(model, reviewed):
    assert model in shapes.COLUMNAR.values(), "a validator is missing in shapes.QUESTIONS"
    members = (member for base in model.__mro__ if issubclass(base, Part) for member in vars(base).values())
    code = "".join(inspect.getsource(member) for member in members if inspect.isfunction(member))
    assert sha256("".join(code.split()).encode()).hexdigest()[:12] == reviewed, (
        "a method of the model has changed: whatever it asks of an amount, a number, a date or a text "
        "belongs in shapes.QUESTIONS; then put the new digest here"
    )


def test_a_validator_that_is_not_listed_keeps_a_model_out_of_the_columns(monkeypatch):
    class Across(Counterparty):
        @model_validator(mode="after")
        def _another(self):
            return self

    class OfField(Counterparty):
        @field_validator("name")
        @classmethod
        def _another(cls, name):
            return name

    for model in (Across, OfField):
        monkeypatch.setitem(shapes.QUESTIONS, model, shapes.QUESTIONS[Counterparty])
        assert not shapes.is_understood(model)


def test_a_field_with_a_rule_of_its_own_is_read_by_its_validator():
    class Wider(Counterparty):
        code: Annotated[Id, AfterValidator(str.upper)] | None = None
        limit: Annotated[Money, AfterValidator(abs)] | None = None

    forms = forms_of(Wider)
    assert forms["code"].form is forms["limit"].form is Form.CODED
    assert (forms["code"].read("a"), forms["limit"].read("-2")) == ("A", 2)


def test_a_field_is_spelt_alike_in_every_type_that_has_it():
    """The reader of JSON tells numbers and flags by the field's name alone."""
    spellings = {}
    for model in shapes.COLUMNAR.values():
        assert not any(info.alias or info.default_factory for info in model.model_fields.values())
        for field, form in forms_of(model).items():
            assert spellings.setdefault(field, (form.is_flag, form.is_number)) == (
                form.is_flag,
                form.is_number,
            )


def test_columns_without_a_required_field_give_no_batch():
    for field in LOAN:
        assert batches_from(pl.DataFrame([LOAN] * FEWEST_ROWS).drop(field)) == []
