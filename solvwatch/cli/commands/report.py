import datetime as dt
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from alerts.basics.code_words import status_name
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Close, Result
from core.law.liqv.result import LiquidityResult
from solvwatch.cli.answers.outlook import BookFiles
from solvwatch.cli.basics.file_options import reads_files, say_remarks
from solvwatch.cli.basics.options import DEFAULT_URL, Date, Entity, Output, Url, connect
from solvwatch.cli.basics.output import complain, say
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.reading.events import Reading
from solvwatch.reports.form import form_of
from solvwatch.reports.formats import Format, FormName, choose_format, disclosure_in, file_name, refuse_xml
from solvwatch.reports.liquidity.periods import is_month_end
from solvwatch.reports.omissions import omissions_in
from solvwatch.reports.saving import save

if TYPE_CHECKING:
    from solvwatch.api.client import Client


class _Written(NamedTuple):
    content: bytes
    close: Result
    shown: Result | LiquidityResult


def _format_option(text: str) -> Format:
    try:
        return Format(refuse_xml(text))
    except Refused as refusal:
        raise typer.BadParameter(str(refusal)) from None
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not one of {', '.join(Format)}") from None


@reads_files
def report(
    options: ReadOptions,
    date: Date,
    files: BookFiles = None,
    entity: Entity = None,
    revision: Annotated[int | None, typer.Option(min=1, metavar="N", help="By default the latest.")] = None,
    format: Annotated[
        Format | None,
        typer.Option(
            parser=_format_option, metavar="xlsx|pdf|csv", help="By default the output's ending, else xlsx."
        ),
    ] = None,
    output: Output = None,
    url: Url = DEFAULT_URL,
    form: Annotated[FormName, typer.Option(help="lv gives LV 1 and LV 2.")] = FormName.CAPITAL,
) -> None:
    """Write the supervisory form as xlsx, PDF or CSV.

    A cooperative gets the EUEBW, or with --form lv the liquidity forms LV 1 and LV 2.

    A bank gets the quarterly summary of SolvV § 6, and in xlsx the disclosure tables too.

    It shows a sealed close of the running monitor. From files it is marked as not sealed.

    The Bundesbank's XML is not produced.

    Exit codes: 0 written, 1 no service or not writable, 2 refused.
    """
    chosen = choose_format(format, output)
    if files and revision is not None:
        raise Refused(Phrase("only a sealed close has revisions; give either files or --revision"))
    content, close, shown = (
        _from_files(files, options, date, form, chosen)
        if files
        else _from_monitor(connect(url), entity, date, revision, form, chosen)
    )
    target = save(content, output, file_name(close, chosen, form), files or ())
    version = (
        Phrase("revision {revision}", revision=close.revision)
        if isinstance(close, Close)
        else Phrase("not sealed")
    )
    say(
        Phrase(
            "Wrote {target}: {entity}, close of {date}, {version}, {status}.",
            target=target,
            entity=close.entity,
            date=close.date,
            version=version,
            status=status_name(shown.status),
        )
    )
    if isinstance(shown, Result):
        _remark_on_capital(shown, chosen, content)
    else:
        _remark_on_liquidity(shown)
    if shown.gaps:
        complain(
            Phrase(
                "Warning: the form is provisional. It lists the missing inputs ({count}).",
                count=len(shown.gaps),
            )
        )


def _from_files(
    files: Sequence[Path], options: ReadOptions, date: dt.date, form: FormName, format: Format
) -> _Written:
    from solvwatch.files.assessment import day_of, institution_of, liquidity_of, result_of
    from solvwatch.reports.writing import write_liquidity_report, write_report

    reading = Reading(files, options)
    day = day_of(reading, date)
    result, institution = result_of(reading, day), institution_of(day)
    say_remarks(reading)
    if form is FormName.LV:
        liquidity = liquidity_of(reading, day)
        return _Written(write_liquidity_report(liquidity, result, institution, format), result, liquidity)
    disclosure = tables.of(day, result) if (tables := disclosure_in(result, format)) else None
    return _Written(write_report(result, institution, format, disclosure), result, result)


def _from_monitor(
    monitor: "Client", entity: str | None, date: dt.date, revision: int | None, form: FormName, format: Format
) -> _Written:
    client, path = monitor.about(entity), f"/closes/{date}"
    close = Close.model_validate(client.get(f"{path}?revision={revision}" if revision else path))
    shown: Result | LiquidityResult = close
    if form is FormName.LV:
        shown = LiquidityResult.model_validate(
            client.get(f"/liquidity?date={date}&revision={close.revision}")
        )
    return _Written(
        client.download(f"{path}/report.{format}?revision={close.revision}&form={form}"), close, shown
    )


def _remark_on_capital(result: Result, format: Format, content: bytes) -> None:
    form = form_of(result)
    if disclosure_in(result, format):
        for reason, items in omissions_in(content).items():
            say(Phrase("Not produced, because {reason}:", reason=reason))
            for item in items:
                say(f"  {item}")
    elif form.disclosure:
        say(form.disclosure.hint)
    for warning in form.warnings(result):
        complain(warning)


def _remark_on_liquidity(liquidity: LiquidityResult) -> None:
    if not is_month_end(liquidity.date):
        complain(
            Phrase(
                "Warning: {date} is not a month's end, for which LV 1 and LV 2 are filed (LiqV § 11(1)).",
                date=liquidity.date,
            )
        )
