"""The end of a subject."""

from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, WithJsonSchema, model_validator

from core.basics.language import Phrase
from core.events.envelope import Event, Identified, Subject
from core.events.fields import Date, Id, Year, quoted
from core.events.regimes import ADDED_MODELS

_COMMON = (
    *("operating_year", "country", "counterparty", "price", "position", "trade", "valuation", "settlement"),
    *("fund", "basket", "securitisation", "outage", "account_mapping", "rent"),
    *("netting_agreement", "margin_group", "margin_terms", "collateral", "model_margin"),
)
_KEYS = ("id", "date", "year")


def _keys_of(model: type[Event]) -> tuple[str, ...]:
    """A type with subjects of its own making is a series, keyed by date or year."""
    if model.subjects is Identified.subjects:
        return ("id",)
    return tuple(key for key in _KEYS if key in model.model_fields)


_ADDED = {get_args(model.model_fields["type"].annotation)[0]: _keys_of(model) for model in ADDED_MODELS}
_KEY_FIELDS = {"operating_year": ("year",), "price": ("id", "date"), **_ADDED}


def _removable(name: str) -> str:
    if name not in _COMMON and name not in _ADDED:
        raise ValueError(
            Phrase(
                "{name} is not supported; use one of {common}", name=quoted(name), common=", ".join(_COMMON)
            )
        )
    return name


class Removal(Event):
    """States that a subject no longer exists. It competes with the subject's other events."""

    type: Literal["removal"]
    of: Annotated[str, AfterValidator(_removable), WithJsonSchema({"enum": [*_COMMON, *_ADDED]})]
    id: Id | None = None
    date: Date | None = None
    year: Year | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        keys = _KEY_FIELDS.get(self.of, ("id",))
        self.require(*keys, because=Phrase("the removal of a {of}", of=self.of))
        for field in _KEYS:
            if field not in keys and getattr(self, field) is not None:
                raise ValueError(Phrase("{field}: does not identify a {of}", field=field, of=self.of))
        return self

    def subjects(self) -> list[Subject]:
        return [Subject(self.of, self.id or "", self.date.toordinal() if self.date else self.year or 0)]
