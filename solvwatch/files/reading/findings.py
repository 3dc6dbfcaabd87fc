"""What a reading finds beside events, and which of its faults refuse a file."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Finding
from solvwatch.files.common.records import (
    Fault,
    FaultCode,
    Item,
    LedgerAccount,
    Note,
    Page,
    Question,
    Record,
    Statement,
    TextRows,
    code_of,
)
from solvwatch.files.common.summaries import shortlist
from solvwatch.files.sources.source import why_unreadable

Rows = Record | TextRows


@dataclass
class ReadFile:
    name: str
    format: str | None = None
    is_table: bool = False
    by_type: Counter[str] = field(default_factory=Counter)
    skipped: list[Fault] = field(default_factory=list)
    is_refused: bool = False
    is_statement: bool = False
    """Such a file gives no event where a later statement of its day counts instead."""


class Findings:
    def __init__(self, files: list[ReadFile], skip_bad_rows: bool) -> None:
        self.files, self._skip_bad_rows = files, skip_bad_rows
        self.notes: list[Note] = []
        self.faults: list[Fault] = []
        self.accounts: list[LedgerAccount] = []
        self.questions: list[Question] = []
        self._balances: list[Statement] = []
        self._pages: list[Page] = []

    @property
    def skipped(self) -> list[Fault]:
        return [fault for file in self.files for fault in file.skipped]

    def gaps(self) -> list[Finding]:
        """A result without the skipped rows is not complete."""
        shown, counts = shortlist(self.skipped)
        said = [(fault.file, Phrase.of(fault)) for fault in shown] + [
            (shown[0].file, count) for count in counts
        ]
        return [
            Finding(subject=file, message=Phrase("skipped: {text}", text=text), code="skipped")
            for file, text in said
        ]

    def _sorted_out(self, file: ReadFile, items: Iterator[Item]) -> Iterator[tuple[ReadFile, Rows]]:
        try:
            for item in items:
                if isinstance(item, Rows):
                    yield file, item
                elif isinstance(item, Note):
                    self.notes.append(item)
                elif isinstance(item, LedgerAccount):
                    self.accounts.append(item)
                elif isinstance(item, Question):
                    self.questions.append(item)
                elif isinstance(item, Statement):
                    file.is_statement = True
                    self._balances.append(item)
                elif isinstance(item, Page):
                    file.is_statement = True
                    self._pages.append(item)
                else:
                    self._fault(file, item)
        except Refused as refusal:
            self._refuse_whole(file, Phrase.of(refusal), code_of(refusal))
        except IsADirectoryError:
            self._refuse_whole(file, Phrase("this is a folder; name the files in it"), FaultCode.UNREADABLE)
        except OSError as error:
            self._refuse_whole(
                file,
                Phrase("cannot be read: {strerror}", strerror=why_unreadable(error)),
                FaultCode.UNREADABLE,
            )

    def _fault(self, file: ReadFile, fault: Fault) -> None:
        if self._skip_bad_rows and fault.line is not None and not fault.whole:
            file.skipped.append(fault)
        else:
            self._refuse(file, fault)

    def _refuse(self, file: ReadFile, *faults: Fault) -> None:
        file.is_refused = True
        self.faults += faults

    def _refuse_whole(self, file: ReadFile, cause: Phrase, kind: FaultCode | None) -> None:
        self._refuse(file, Fault(file.name, None, cause, kind=kind))

    def _refuse_files_without_events(self) -> None:
        """An export that failed often leaves an empty file, and its positions would count as zero."""
        for file in self.files:
            if not (file.by_type or file.is_refused or (file.is_statement and self._balances)):
                self._refuse(
                    file,
                    *file.skipped
                    or [Fault(file.name, None, Phrase("the file holds no events"), kind=FaultCode.NO_EVENTS)],
                )
                file.skipped.clear()
