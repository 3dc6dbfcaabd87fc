from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import typer

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.entities import entity_path, segment
from solvwatch.basics.errors import Failed
from solvwatch.cli.basics.exit_codes import ExitCode
from solvwatch.cli.basics.file_options import reads_files, say_remarks
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Files, Url, connect
from solvwatch.cli.basics.output import complain, say, say_json
from solvwatch.cli.basics.progress import progress
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault
from solvwatch.files.common.standing import About, Standing
from solvwatch.files.common.summaries import fault_lines
from solvwatch.files.reading.batches import Batch, checked_batches, draft_of, fault_at, load_notes
from solvwatch.files.reading.events import Reading
from solvwatch.files.sources.source import Source

if TYPE_CHECKING:
    from solvwatch.api.client import Client
    from streams.basics.views import LoadReceipt


@dataclass
class _Destination:
    client: "Client"

    def entities(self) -> list[str]:
        try:
            return list(self.client.get("/v1/entities"))
        except Refused as refusal:
            raise Refused(Phrase("asking the monitor for its entities: {refusal}", refusal=refusal)) from None

    def standing(self, entity: str, about: About, ids: Collection[str]) -> dict[str, Standing]:
        from solvwatch.api.client import OutOfReach

        try:
            found = self.client.post_json(f"{entity_path(entity)}/standing/{about}", list(ids))
        except OutOfReach:
            return {}
        return {id: Standing.model_validate(fields) for id, fields in found.items()}

    def with_liquidity(self, options: ReadOptions) -> ReadOptions:
        """A balance sheet says how its debts are owed only to an entity that watches its liquidity."""
        from solvwatch.api.client import OutOfReach

        try:
            known = self.client.get("/v1/entities")
            entities = [entity for entity in known if options.entity in (None, entity)]
            if len(entities) != 1:
                return options
            profile = self.client.get(f"{entity_path(entities[0])}/profile")
        except (OutOfReach, Refused):
            return options
        return replace(options, liquidity="liquidity" in profile["measures"])

    def with_kept_mapping(self, options: ReadOptions) -> ReadOptions:
        """What was assigned on the page for a source applies, unless a mapping file is given."""
        from solvwatch.api.client import OutOfReach

        if options.source is None or options.mapping.sections:
            return options
        try:
            entities = [options.entity] if options.entity else self.client.get("/v1/entities")
            if len(entities) != 1:
                return options
            path = f"{entity_path(entities[0])}/mappings/{segment(options.source)}/mapping.toml"
            kept = Source(Phrase("the kept mapping"), self.client.download(path))
        except OutOfReach:
            return options
        return replace(options, mapping=MappingFile.load(kept))


@reads_files
def send(
    files: Files, options: ReadOptions, entity: Entity = None, url: Url = DEFAULT_URL, as_json: AsJson = False
) -> None:
    """Send the events in files to the running monitor, as one load.

    A load counts whole or not at all, and `solvwatch loads --undo` takes it back. Sending a file again
    is harmless.

    Exit codes: 0 all applied, 1 no service, 2 refused input or rejected events.
    """
    from streams.basics.views import LoadReceipt

    client = connect(url)
    client.get("/healthz")  # checking large files takes a while, so fail before it
    destination = _Destination(client)
    reading = Reading(files, destination.with_liquidity(destination.with_kept_mapping(options)), destination)
    parts: list[str] = []
    sent: list[Batch] = []
    with checked_batches(reading) as (total, batches), progress("Sent", total) as advance:
        say_remarks(reading)
        try:
            for batch in batches:
                parts += client.post("/v1/loads/parts", batch.body)["parts"]
                sent.append(batch._replace(body=b""))
                advance(len(batch.origins))
            draft = draft_of(reading).model_dump(mode="json", exclude={"by"})
            receipt = LoadReceipt.model_validate(client.post_json("/v1/loads", draft | {"parts": parts}))
        except Failed as failure:
            raise Failed(
                Phrase(
                    "{failure}. The load counts whole or not at all; it is safe to send all again",
                    failure=failure,
                )
            ) from failure
    for note in load_notes(receipt.loads):
        complain(Phrase("Note: {note}", note=Phrase.of(note)))
    rejected = [fault_at(sent, reject.line, reject.message) for reject in receipt.rejected]
    _say_receipt(receipt, rejected, as_json)
    raise typer.Exit(ExitCode.REFUSED if rejected else ExitCode.OK)


def _say_receipt(receipt: "LoadReceipt", rejected: list[Fault], as_json: bool) -> None:
    if as_json:
        rejects = [
            {"file": fault.file, "line": fault.line, "code": fault.code, "message": fault.cause.spoken}
            for fault in rejected
        ]
        say_json({"accepted": receipt.accepted, "duplicates": receipt.duplicates, "rejected": rejects})
        return
    for line in fault_lines(rejected):
        complain(str(line))
    if rejected:
        complain(Phrase("Nothing was applied, since a load counts whole or not at all."))
    for load in receipt.loads:
        replaces = (
            Phrase("; it replaces {replaces}", replaces=", ".join(load.replaces)) if load.replaces else ""
        )
        complain(Phrase("Load {id} of {entity}{replaces}", id=load.id, entity=load.entity, replaces=replaces))
    say(
        Phrase(
            "{accepted:,} accepted, {duplicates:,} duplicates, {count:,} rejected",
            accepted=receipt.accepted,
            duplicates=receipt.duplicates,
            count=len(rejected),
        )
    )
