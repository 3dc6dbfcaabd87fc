"""The file formats of a report, and its file name."""

import datetime as dt
import re
import unicodedata
from enum import StrEnum
from pathlib import Path

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Close, Result
from solvwatch.reports.form import Tables, form_of


class Format(StrEnum):
    XLSX = "xlsx"
    PDF = "pdf"
    CSV = "csv"


class FormName(StrEnum):
    CAPITAL = "capital"
    LV = "lv"


MEDIA_TYPES = {
    Format.XLSX: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    Format.PDF: "application/pdf",
    Format.CSV: "text/csv; charset=utf-8",
}


def refuse_xml(format: str) -> str:
    if format.lower() == "xml":
        raise Refused(
            Phrase(
                "the Bundesbank's XML is not produced, since its schema is not at hand; use xlsx, pdf or "
                "csv, and enter the figures in the Bundesbank's own procedure"
            )
        )
    return format


def choose_format(wanted: Format | None, output: Path | None) -> Format:
    if output is None or output.is_dir():
        return wanted or Format.XLSX
    by_ending = next((each for each in Format if output.suffix.lower() == f".{each}"), None)
    if wanted and by_ending and wanted is not by_ending:
        raise Refused(
            Phrase("--format {wanted} contradicts the ending of {output}", wanted=wanted, output=output)
        )
    if chosen := wanted or by_ending:
        return chosen
    refuse_xml(output.suffix[1:])
    raise Refused(
        Phrase(
            "{output}: the ending names no format; use .xlsx, .pdf or .csv, or give --format", output=output
        )
    )


def disclosure_in(result: Result, format: Format) -> Tables | None:
    return form_of(result).disclosure if format is Format.XLSX else None


def slug(entity: str) -> str:
    """An id may hold any text; this is safe in a file name and in a header."""
    plain = unicodedata.normalize("NFKD", entity.casefold()).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "-", plain)[:40].strip("-") or "entity"


def file_name(result: Result, format: Format, form: FormName = FormName.CAPITAL) -> str:
    version = f"r{result.revision}" if isinstance(result, Close) else "unsealed"
    code = "LV" if form is FormName.LV else form_of(result).code
    return f"{code}-{slug(result.entity)}-{result.date}-{version}.{format}"


def archive_name(entity: str, first: dt.date | None, last: dt.date | None) -> str:
    bounds = "".join(f"-{word}-{day}" for word, day in (("from", first), ("to", last)) if day)
    return f"export-{slug(entity)}{bounds}.zip"
