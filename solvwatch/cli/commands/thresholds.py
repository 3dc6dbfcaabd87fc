from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.cli.answers.day_book import CloseDate, exit_if_incomplete, measured, say_findings
from solvwatch.cli.answers.outlook import BookFiles
from solvwatch.cli.basics.exit_codes import ExitCode
from solvwatch.cli.basics.file_options import reads_files
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url
from solvwatch.cli.basics.output import complain, say, say_json
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.sources.source import Source
from solvwatch.reports.saving import save

if TYPE_CHECKING:
    from core.law.kwg.models import Thresholds

_STATES = {
    "clear": (Phrase("not crossed"), "green"),
    "crossed": (Phrase("CROSSED"), "red"),
    "not_known": (Phrase("not known"), "yellow"),
}


@reads_files
def thresholds(
    options: ReadOptions,
    files: BookFiles = None,
    date: CloseDate = None,
    drafts: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Write the draft of each notice that is owed, as PDF and text."),
    ] = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show the KWG's thresholds for losses and initial capital.

    They come from files or the monitor. Nothing is sent.

    Exit codes: 0 none is crossed, 3 one is crossed, 4 one is not known.
    """
    from core.law.kwg.measure import THRESHOLDS

    if drafts and not drafts.is_dir():
        raise Refused(Phrase("--drafts: {folder} is not a folder", folder=drafts))
    sources = [Source(file, encoding=options.encoding) for file in files or ()]
    found = measured(THRESHOLDS, sources, date, options, url, entity)
    if as_json:
        say_json(found.model_dump(mode="json"))
    else:
        _say(found)
    if drafts:
        _write_drafts(found, drafts, files or ())
    elif any(each.is_crossed and each.needs_notice for each in found.thresholds):
        complain(Phrase("A notice is owed without delay. --drafts FOLDER writes the draft of its letters."))
    if any(each.is_crossed for each in found.thresholds):
        raise typer.Exit(ExitCode.BREACH)
    exit_if_incomplete(found.gaps)


def _say(found: "Thresholds") -> None:
    say(Phrase("Thresholds of the KWG for {entity} on {date}", entity=found.entity, date=found.date))
    for each in found.thresholds:
        state, colour = _STATES[each.state]
        say()
        say(each.title + " (" + each.paragraph + "): " + state, colour)
        say("  " + each.message)
    said = {each.message for each in found.thresholds}
    say_findings([gap for gap in found.gaps if gap.message not in said], found.warnings)


def _write_drafts(found: "Thresholds", folder: Path, inputs: Sequence[Path]) -> None:
    from alerts.basics.authority import Authority
    from alerts.letters.drafts import Draft

    owed = [Draft.of(found, each.name) for each in found.thresholds if each.is_crossed and each.needs_notice]
    if not owed:
        complain(Phrase("No draft is written, since no notice is known to be owed."))
    for draft in owed:
        for authority in Authority:
            for ending, content in (("pdf", draft.pdf(authority)), ("txt", draft.text(authority).encode())):
                target = save(content, folder, draft.file_name(authority, ending), inputs)
                complain(Phrase("Wrote the draft {target}.", target=target))
