"""FIX messages in a log: their fields, by name."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum

from core.basics.dates import FIRST_YEAR, LAST_YEAR
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.bank_messages.values import unsigned

BEGIN = re.compile(r"(?<![0-9])8=(FIXT?\.?\d\.\d(?:SP\d)?) ?(\x01|\||\^A|\^|\u2401|<SOH>|;)(?= ?(?:9|35)=)")
_TIME = re.compile(r"(\d{8})-(\d\d:\d\d:\d\d(?:\.\d{1,12})?)Z?", re.ASCII)
_FIELD = re.compile(r"\s*(\d{1,9})=(.*)", re.ASCII | re.DOTALL)
_STRAY_FIELD = re.compile(r"(?:\x01|\||\^A)(?:35=(?:8|AE)|10=\d{3})(?:\x01|\||\^A)")


class Tag(IntEnum):
    Account = 1
    CheckSum = 10
    Currency = 15
    ExecID = 17
    ExecRefID = 19
    ExecTransType = 20
    LastPx = 31
    LastQty = 32
    MsgType = 35
    PossDupFlag = 43
    SecurityID = 48
    SenderCompID = 49
    SendingTime = 52
    Side = 54
    Symbol = 55
    TargetCompID = 56
    TransactTime = 60
    SettlType = 63
    SettlDate = 64
    TradeDate = 75
    PossResend = 97
    SettlCurrency = 120
    OrigSendingTime = 122
    ExecType = 150
    SecurityType = 167
    Factor = 228
    ContractMultiplier = 231
    PriceType = 423
    PartyID = 448
    PartyRole = 452
    Product = 460
    CFICode = 461
    TradeReportTransType = 487
    NoLegs = 555
    TradeReportID = 571
    TradeReportRefID = 572
    TradeReportType = 856

    @property
    def label(self) -> str:
        return f"{self.name} ({self.value})"


@dataclass(frozen=True)
class Message:
    line: int
    version: str
    fields: list[tuple[int, str]]

    def all(self, tag: Tag) -> list[str]:
        return [value for number, value in self.fields if number == tag and value]

    def get(self, tag: Tag) -> str | None:
        values = set(self.all(tag))
        if len(values) > 1:
            raise Refused(Phrase("{label} appears with several values", label=tag.label))
        return values.pop() if values else None

    def required(self, tag: Tag) -> str:
        if (value := self.get(tag)) is None:
            raise Refused(Phrase("{label} is missing", label=tag.label))
        return value

    def number(self, tag: Tag) -> Decimal:
        return unsigned(self.required(tag), tag.label)

    def date(self, tag: Tag) -> dt.date | None:
        text = self.get(tag)
        return None if text is None else self._instant(tag, f"{text}-00:00:00", "20261231").date()

    def time(self, tag: Tag) -> dt.datetime | None:
        text = self.get(tag)
        return None if text is None else self._instant(tag, text, "20261231-14:30:00")

    def _instant(self, tag: Tag, text: str, example: str) -> dt.datetime:
        parts = _TIME.fullmatch(text)
        try:
            instant = dt.datetime.fromisoformat(f"{parts[1]}T{parts[2]}Z" if parts else "")
        except ValueError:
            raise Refused(
                Phrase(
                    "{label}: {tag} is not like {example}",
                    label=tag.label,
                    tag=quoted(self.get(tag)),
                    example=example,
                )
            ) from None
        if not FIRST_YEAR <= instant.year <= LAST_YEAR:
            raise Refused(
                Phrase(
                    "{label}: {year} is outside the years {first_year} to {last_year}",
                    label=tag.label,
                    year=instant.year,
                    first_year=FIRST_YEAR,
                    last_year=LAST_YEAR,
                )
            )
        return instant

    def unsupported(self, tag: Tag, advice: str = "") -> Refused:
        return Refused(
            Phrase(
                "{label} {tag} is not supported{advice}{advice_2}",
                label=tag.label,
                tag=quoted(self.get(tag)),
                advice=advice and "; ",
                advice_2=advice,
            )
        )

    def parties(self) -> list[tuple[str, str]]:
        """Each PartyID with its PartyRole."""
        found: list[tuple[str, str]] = []
        for number, value in self.fields:
            if number == Tag.PartyID:
                found.append((value, ""))
            elif number == Tag.PartyRole and found:
                found[-1] = (found[-1][0], value)
        return found

    def sides(self) -> list["Message"]:
        """The entries of the sides group, each of which opens with Side."""
        starts = [index for index, (number, _) in enumerate(self.fields) if number == Tag.Side]
        ends = [*starts[1:], len(self.fields)]
        return [
            Message(self.line, self.version, self.fields[a:b]) for a, b in zip(starts, ends, strict=False)
        ]


def messages_in(text: str) -> Iterator[Message]:
    """Whatever a log writes between them is passed over. A part of a message comes without a CheckSum."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    begins = list(BEGIN.finditer(text))
    line, done = 1, 0
    for begin, following in zip([None, *begins], [*begins, None], strict=True):
        start, limit = begin.start() if begin else 0, following.start() if following else len(text)
        line, done, end = line + text.count("\n", done, start), start, start
        if begin:
            last = re.compile(rf"{re.escape(begin[2])}\s*10=\d{{1,3}}").search(text, start, limit)
            end = last.end() if last else limit
            fields = map(_FIELD.fullmatch, text[start:end].split(begin[2]))
            yield Message(line, begin[1], [(int(field[1]), field[2].strip()) for field in fields if field])
        if stray := _STRAY_FIELD.search(text, end, limit):
            yield Message(line + text.count("\n", start, stray.start()), "", [])
