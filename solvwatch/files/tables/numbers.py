"""Numbers as people write them, with a decimal comma or a decimal point."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.common.options import DecimalMark
from solvwatch.files.common.records import FaultCode

_SIGNS = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_NEGATIVE = re.compile(r"- ?(.+)|(.+?) ?-|\((.+)\)")
_UNIT = re.compile(r" ?(€|(?<![A-Za-z])(?i:euro?)\b|\b[A-Z]{3}\b|(?<=\d)[A-Z]{3}$|%) ?")


def _form(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d+|(?=[{mark}]\d)"
    return re.compile(rf"\+?({whole})(?:[{mark}](\d*))?([eE]-\d{{1,2}})?", re.ASCII)


_FORMS = {DecimalMark.COMMA: _form(",", "."), DecimalMark.POINT: _form(".", ",")}


class Ambiguous(Refused):
    """Only an option can decide, so skipping the row is no way out."""

    code = FaultCode.AMBIGUOUS


def unit_of(text: str) -> str | None:
    found = _UNIT.search(text)
    return found[1].upper()[:3].replace("€", "EUR") if found else None


def readings(text: str) -> dict[DecimalMark, Decimal]:
    """What the text means under each convention that it fits."""
    text = _UNIT.sub("", text.translate(_SIGNS), count=1).strip()
    sign = ""
    if negative := _NEGATIVE.fullmatch(text):
        sign, text = "-", next(filter(None, negative.groups()))
    return {
        mark: Decimal(f"{sign}0{re.sub('[^0-9]', '', parts[1])}.{parts[2] or ''}{parts[3] or ''}")
        for mark, form in _FORMS.items()
        if (parts := form.fullmatch(text))
    }


@dataclass(frozen=True)
class Convention:
    mark: DecimalMark | None
    because: str = Phrase("--decimal says so")

    @classmethod
    def of(cls, given: DecimalMark | None, cells: Iterable[tuple[str, str]]) -> Self:
        """The given one, or else that of the first of the (place, text) that fits only one."""
        if given:
            return cls(given)
        for place, text in cells:
            if len(fitting := readings(text)) == 1:
                return cls(
                    next(iter(fitting)), Phrase("{place} holds {text}", place=place, text=quoted(text))
                )
        return cls(None)

    def number(self, text: str) -> Decimal:
        fitting = readings(text)
        if not fitting:
            if re.fullmatch(r"-?[\d.,]+[eE]\+?\d+", text):
                raise Refused(
                    Phrase(
                        "{text} may have lost digits; save the number written out in full", text=quoted(text)
                    )
                )
            raise Refused(Phrase("{text} is not a number such as 1.234,56 or 1234.56", text=quoted(text)))
        if self.mark in fitting:
            return fitting[self.mark]
        if self.mark is not None:
            raise Ambiguous(
                Phrase(
                    "{text} does not fit the file's decimal {mark} ({because})",
                    text=quoted(text),
                    mark=Phrase("comma") if self.mark == "comma" else Phrase("point"),
                    because=self.because,
                )
            )
        if len(set(fitting.values())) > 1:
            comma, point = fitting.values()
            raise Ambiguous(
                Phrase(
                    "{text} is {comma} with --decimal comma, or {point} with --decimal point",
                    text=quoted(text),
                    comma=comma,
                    point=point,
                )
            )
        return next(iter(fitting.values()))


IN_MAPPING = Convention(DecimalMark.POINT, Phrase("the mapping file is TOML"))
