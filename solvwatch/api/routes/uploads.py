import asyncio
import datetime as dt
from dataclasses import dataclass, replace
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Depends, File, Form, HTTPException, Response, UploadFile
from fastapi.responses import JSONResponse
from pydantic import TypeAdapter, ValidationError

from core.assessment.live import LiveAssessment
from core.basics.dates import from_micros
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.basics.language.complaints import complaint
from core.events.fields import Id
from solvwatch.access.callers import Role
from solvwatch.api.middleware.permissions import minds_entities, read_only
from solvwatch.api.parameters import CurrentCaller, Entity, RunningMonitor
from solvwatch.bookkeeping.account_suggestions import Assignment
from solvwatch.bookkeeping.proposal import LEDGER_SOURCE, Confirmed, Proposal, RefusedUpload, Upload
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.options import DecimalMark, ReadOptions, read_at
from solvwatch.files.sources.source import Source
from solvwatch.files.template import Language, template_workbook

router = APIRouter(prefix="/v1", tags=["files"])

T = TypeVar("T")
MAX_FILES = 50
_FOREIGN = Phrase("the files name an entity that is not the token's; nothing was applied")
_ASSIGNMENTS = TypeAdapter(dict[str, Assignment | None])
_ANSWERS = TypeAdapter(dict[str, str])
_COUNTERPARTIES = TypeAdapter(list[dict[str, Any]])
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def _positions(live: LiveAssessment) -> dict[str, dt.datetime]:
    table = live.book.tables["position"]
    rows = live.book.rows("position").index
    rows = rows[table.read("live", rows)]
    times = table.read("at", rows).tolist()
    return {table.ids[row]: from_micros(at) for row, at in zip(rows.tolist(), times, strict=True)}


def _parsed(field: str, text: str | None, shape: TypeAdapter[T], empty: T) -> T:
    try:
        return shape.validate_json(text) if text else empty
    except ValidationError as error:
        first = error.errors()[0]
        raise Refused(", ".join([field, *map(str, first["loc"][:1])]) + ": " + complaint(first)) from None


@dataclass
class Uploading:
    monitor: RunningMonitor
    caller: CurrentCaller
    files: Annotated[list[UploadFile], File(description="Any mix of the supported formats.")]
    mapping: Annotated[UploadFile | None, File(description="The mapping file, in TOML.")] = None
    entity: Annotated[str | None, Form(description="For rows that name none.")] = None
    at: Annotated[str | None, Form(description="For rows without a time; Berlin time by default.")] = None
    decimal: Annotated[DecimalMark | None, Form(description="Decides what 1.234 means.")] = None
    encoding: Annotated[str | None, Form(description="For CSV in another code page.")] = None
    snapshot: Annotated[bool | None, Form(description="Remove the positions no longer listed.")] = None
    skip_bad_rows: Annotated[bool, Form(description="Go on without faulty rows.")] = False
    source: Annotated[Id | None, Form(description="A snapshot then covers only this source.")] = None
    assignments: Annotated[str | None, Form(description="JSON: the entry for each account.")] = None
    answers: Annotated[str | None, Form(description="JSON: the choice for each setting.")] = None
    counterparties: Annotated[str | None, Form(description="JSON: a list, as in the set-up.")] = None

    async def proposal(self) -> Proposal:
        if len(self.files) > MAX_FILES:
            raise HTTPException(413, Phrase("an upload holds at most {max_files} files", max_files=MAX_FILES))
        if self.entity is not None and not self.caller.covers(self.entity):
            raise HTTPException(403, _FOREIGN)
        sources = [Source(file.filename or "file", await file.read(), self.encoding) for file in self.files]
        options = await self._options()
        proposal = await self._read(sources, options)
        # With a mapping file it may be an extract, which programs send without naming a snapshot.
        if proposal.is_ledger and not options.mapping.sections:
            usual = replace(options, source=self.source or LEDGER_SOURCE, snapshot=self.snapshot is not False)
            if usual != options:
                return await self._read(sources, usual)
        return proposal

    async def _read(self, sources: list[Source], options: ReadOptions) -> Proposal:
        confirmed = Confirmed(
            _parsed("assignments", self.assignments, _ASSIGNMENTS, {}),
            _parsed("answers", self.answers, _ANSWERS, {}),
            _parsed("counterparties", self.counterparties, _COUNTERPARTIES, []),
        )
        if options.snapshot and Role.READ not in self.caller.roles:
            raise HTTPException(
                403, Phrase("a snapshot shows what it removes, and the token lacks the role 'read'")
            )
        proposal = await Proposal.of(self.monitor, self.caller, sources, options, confirmed)
        if not all(map(self.caller.covers, proposal.reading.entities)):
            raise HTTPException(403, _FOREIGN)
        return proposal

    async def _options(self) -> ReadOptions:
        mapping = MappingFile()
        if self.mapping and (content := await self.mapping.read()):
            mapping = await asyncio.to_thread(
                MappingFile.load, Source(self.mapping.filename or "mapping", content)
            )
        return ReadOptions(
            entity=self.entity,
            at=read_at(self.at) if self.at else None,
            decimal=self.decimal,
            encoding=self.encoding,
            mapping=mapping,
            snapshot=bool(self.snapshot),
            skip_bad_rows=self.skip_bad_rows,
            source=self.source,
        )


@router.post("/uploads/preview")
@read_only
@minds_entities
async def preview_upload(uploading: Annotated[Uploading, Depends()]) -> Upload:
    """What the files would state and change, and their faults, with status 200. Stores nothing."""
    return await (await uploading.proposal()).preview()


@router.post("/uploads", response_model=Upload, responses={400: {"model": RefusedUpload}})
@minds_entities
async def apply_upload(uploading: Annotated[Uploading, Depends()]) -> Upload | JSONResponse:
    """Applies the files as one load. With a fault it applies nothing, and answers 400 with `error`."""
    proposal = await uploading.proposal()
    if proposal.checked.faults:
        refused = RefusedUpload(**dict(await proposal.reviewed()), error=proposal.checked.refusal())
        return JSONResponse(refused.model_dump(mode="json"), 400)
    return await proposal.apply()


@router.get("/entities/{entity}/position-times")
async def get_position_times(monitor: RunningMonitor, entity: Entity) -> dict[str, dt.datetime]:
    """Each position's id with the time of its figure: what a snapshot is compared with."""
    return await monitor.look(entity, _positions)


@router.get(
    "/template.xlsx",
    response_class=Response,
    responses={200: {"content": {_XLSX: {"schema": {"type": "string", "format": "binary"}}}}},
)
@minds_entities
def get_template(language: Language = Language.DE) -> Response:
    """A workbook to fill in."""
    disposition = {"Content-Disposition": f'attachment; filename="{language.file_name}"'}
    return Response(template_workbook(language), media_type=_XLSX, headers=disposition)
