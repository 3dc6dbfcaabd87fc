"""Each printed total against its rows."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate

from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.common.records import Fault, FaultCode
from solvwatch.files.tables.totals import agrees, in_german, is_total, rows_totalled
from solvwatch.files.trial_balance.lines import Is, Line

_RANGE = re.compile(r"\b(\d{1,12}) ?(?:-|–|\.\.|bis|to) ?(\d{1,12})\b")
_PREFIX = re.compile(
    r"(?:klasse|gruppe|konto|class|group|account|kl\.|summe) ?(\d+)\b|^(\d+) ?[x*]*(?: |$)", re.IGNORECASE
)
_OF_ALL = re.compile(
    r"\W*(gesamt|end|listen)?(summe|total|sum|gesamt|grand total)( gesamt| aller konten)?\W*", re.IGNORECASE
)
_ONE_SIDE = re.compile(r"\b(?:(soll|debits?)|haben|credits?)(?:salden|saldo)?\b", re.IGNORECASE)
_SHORTEST_ACCOUNT = 4


def check_totals(file: str, lines: list[Line], rounding: Decimal) -> Iterator[Fault | Phrase]:
    """Also turns the lines that only look like accounts into totals."""
    yield from _numbered_groups(file, lines, rounding)
    for place, line in enumerate(lines):
        if line.what is Is.ACCOUNT and line.amount and is_total(line.name):
            line.what = Is.TOTAL
            sums = _Sums(lines, rounding)
            if not sums.explains(place) and not sums.last_rows(place):
                line.what = Is.ACCOUNT
                yield Phrase(
                    "row {row}: {label} is no total of other rows, and counts",
                    row=line.row,
                    label=quoted(line.label),
                )
    sums = _Sums(lines, rounding)
    for place, line in enumerate(lines):
        if line.what not in (Is.TOTAL, Is.CARRIED, Is.UNNAMED, Is.RESULT):
            continue
        printed = in_german(line.amount)
        if line.what is Is.RESULT:
            yield Phrase(
                "row {row}: {label} ({printed}) is no account, and was left out",
                row=line.row,
                label=quoted(line.label),
                printed=printed,
            )
        elif sums.explains(place):
            if line.what is Is.UNNAMED and line.amount:
                yield Phrase(
                    "row {row} has no account, and was read as a total ({printed})",
                    row=line.row,
                    printed=printed,
                )
        elif line.what is Is.UNNAMED and line.number:
            line.what = Is.ACCOUNT
            sums = _Sums(lines, rounding) if sums.has_totals else sums
        elif line.what is Is.UNNAMED:
            if line.amount:
                cause = Phrase(
                    "{printed} has no account, and is no total of the rows beside it; give it its account",
                    printed=printed,
                )
                yield Fault(file, line.row, cause, unit="row")
        elif count := sums.last_rows(place):
            yield Phrase(
                "row {row}: {label} is the total of only the last {count} rows",
                row=line.row,
                label=quoted(line.label),
                count=count,
            )
        else:
            yield _difference(file, line, sums.expected(place))


def _difference(file: str, line: Line, added: Decimal) -> Fault:
    cause = Phrase(
        "{label} is printed as {amount}, but its rows add up to {added}, a difference of "
        "{amount_2}; export the whole list again",
        label=quoted(line.label),
        amount=in_german(line.amount),
        added=in_german(added),
        amount_2=in_german(line.amount - added),
    )
    return Fault(file, line.row, cause, whole=True, unit="row", kind=FaultCode.WRONG_TOTAL)


def _numbered_groups(file: str, lines: list[Line], rounding: Decimal) -> Iterator[Fault | Phrase]:
    """Rows such as "27 Flüssige Mittel" or "2700-2799", which stand over or under their accounts."""
    accounts = [line for line in lines if line.what is Is.ACCOUNT]
    doubtful: list[tuple[Line, Decimal]] = []
    groups = []
    # The narrowest first, so that a wider group adds up accounts alone.
    for place in sorted(range(len(accounts)), key=lambda n: -len(accounts[n].number.rstrip("0"))):
        line = accounts[place]
        span = _RANGE.fullmatch(line.number)
        if span and len(span[1]) == len(span[2]) and any(_within(span, other.number) for other in accounts):
            line.what = Is.TOTAL if line.balance else Is.HEADING
        elif members := _neighbours(accounts, place, line.number):
            added = sum((member.amount for member in members), Decimal(0))
            if line.balance is None:
                line.what = Is.HEADING
            elif added and agrees(added, line.amount, len(members), rounding):
                line.what = Is.HEADING
                groups.append(line)
            elif len(line.number) < _SHORTEST_ACCOUNT:
                doubtful.append((line, added))
        elif line.amount and line.number.endswith("00"):
            members = _neighbours(accounts, place, line.number.rstrip("0") or "0")
            if len(members) > 1 and sum(member.amount for member in members) == line.amount:
                line.what = Is.HEADING
                groups.append(line)
    if groups:
        numbers = ", ".join(line.number for line in sorted(groups, key=lambda line: line.row)[:20])
        yield Phrase(
            "read as totals, since each is the sum of the accounts beside it: {numbers}", numbers=numbers
        )
    if groups or any(re.match(r"0\d{3}", line.number) for line in accounts):
        for line, added in doubtful:
            line.what = Is.HEADING
            if line.amount != added:
                yield _difference(file, line, added)


def _neighbours(accounts: list[Line], place: int, prefix: str) -> list[Line]:
    """The accounts next to this one whose numbers begin so."""
    own, members = accounts[place].number, []
    for step in (1, -1):
        at = place + step
        while 0 <= at < len(accounts) and (other := accounts[at]).number.startswith(prefix):
            if other.number == own:
                break
            members += [other] if other.what is Is.ACCOUNT else []
            at += step
    return members


def _within(span: re.Match[str], number: str) -> bool:
    return number.isdecimal() and len(number) < 30 and int(span[1]) <= int(number) <= int(span[2])


class _Sums:
    def __init__(self, lines: list[Line], rounding: Decimal) -> None:
        self._lines, self._rounding = lines, rounding
        self._places = [place for place, line in enumerate(lines) if line.what is Is.ACCOUNT]
        self._accounts = [lines[place] for place in self._places]
        self._running = [Decimal(0), *accumulate(line.amount for line in self._accounts)]
        breaks = (place for place, line in enumerate(lines) if line.what is not Is.ACCOUNT)
        self._breaks = sorted({0, len(self._places), *(bisect_left(self._places, place) for place in breaks)})
        self._results = [line.amount for line in lines if line.what is Is.RESULT]
        self.has_totals = any(line.what is Is.TOTAL for line in lines)
        self._by_prefix: defaultdict[tuple[int, int], defaultdict[str, list[Line]]] = defaultdict(
            lambda: defaultdict(list)
        )

    def explains(self, place: int) -> bool:
        """Whether the total is that of the accounts which it names, or of whole blocks next to it."""
        line, here = self._lines[place], bisect_left(self._places, place)
        if any(self._fits(line, sum(m.amount for m in group), len(group)) for group in self._named(line)):
            return True
        if side := _ONE_SIDE.search(line.label):
            amounts = [a.amount for a in self._accounts[:here] if (a.amount > 0) == bool(side[1])]
            if self._fits(line, sum(amounts), len(amounts)):
                return True
        if line.what is Is.CARRIED:
            return self._fits(line, self._running[here], here) or self._ends_block(line, here)
        if not line.amount and (place == 0 or self._lines[place - 1].what is Is.HEADING):
            return here < len(self._accounts)
        below = self._breaks[bisect_right(self._breaks, here) :]
        # A total that closes a block of its own does not stand over the next one as well.
        stands_over = place == 0 or self._lines[place - 1].what is not Is.ACCOUNT or self._are_above
        return self._ends_block(line, here) or (
            stands_over and any(self._fits(line, self._sum(here, end), end - here) for end in below)
        )

    def last_rows(self, place: int) -> int | None:
        """For a total that has no heading to say where its rows begin."""
        line, here = self._lines[place], bisect_left(self._places, place)
        if not line.amount or line.what is Is.CARRIED or _OF_ALL.fullmatch(line.label):
            return None
        if _PREFIX.search(line.name or line.number) and self._named(line):
            return None
        amounts = [account.amount for account in self._accounts[self._start(here) : here]]
        return rows_totalled(amounts, line.amount, self._rounding)

    def expected(self, place: int) -> Decimal:
        """The most likely sum, for the message."""
        line, here = self._lines[place], bisect_left(self._places, place)
        if named := self._named(line):
            sums = [sum((member.amount for member in group), Decimal(0)) for group in named]
        elif line.what is Is.CARRIED or re.match(r"\W*(gesamt|end|grand)", line.label, re.IGNORECASE):
            sums = [self._running[here or -1]]
        elif self._are_above:
            sums = [self._sum(here, end) for end in self._breaks if end > here]
        else:
            sums = [self._sum(start, here) for start in self._breaks if start < here]
        return min(sums, key=lambda added: abs(added - line.amount), default=Decimal(0))

    @property
    def _are_above(self) -> bool:
        first = self._places[0] if self._places else 0
        return any(line.what in (Is.TOTAL, Is.UNNAMED) for line in self._lines[:first])

    def _ends_block(self, line: Line, here: int) -> bool:
        starts = reversed(self._breaks[: bisect_left(self._breaks, here)])
        return any(self._fits(line, self._sum(start, here), here - start) for start in starts)

    def _start(self, here: int) -> int:
        return self._breaks[max(bisect_left(self._breaks, here) - 1, 0)]

    def _sum(self, start: int, end: int) -> Decimal:
        return self._running[end] - self._running[start]

    def _fits(self, line: Line, added: Decimal | int, count: int) -> bool:
        """A total without a side may be that of credits; one after the result may include it."""
        is_bare = line.balance is not None and not line.balance.has_side and line.amount > 0
        return any(
            agrees(added + result, printed, count, self._rounding)
            for printed in ((line.amount, -line.amount) if is_bare else (line.amount,))
            for result in (Decimal(0), *self._results[:4], *(-result for result in self._results[:4]))
        )

    def _named(self, line: Line) -> list[list[Line]]:
        """The accounts of a range, class or group. An export may have dropped their leading zeros."""
        groups = []
        if span := _RANGE.search(line.label):
            groups.append([account for account in self._accounts if _within(span, account.number)])
        for found in filter(None, map(_PREFIX.search, (line.name, line.number))):
            prefix = found[1] or found[2]
            groups += [self._beginning(prefix, width) for width in (_SHORTEST_ACCOUNT, 5, 6)]
        return [group for group in groups if group]

    def _beginning(self, prefix: str, width: int) -> list[Line]:
        if not (index := self._by_prefix[len(prefix), width]):
            for account in self._accounts:
                index[account.number.zfill(width)[: len(prefix)]].append(account)
        return index.get(prefix, [])
