"""Formats that are not read, each with its name and what to export instead."""

import re

from core.basics.language import Phrase
from solvwatch.files.sources.source import OLD_OFFICE, ZIP, Source
from solvwatch.files.sources.zips import member_names

_LEDGER = Phrase("export the trial balance (Summen- und Saldenliste) as CSV or xlsx")
_STATEMENT = Phrase("ask the bank for camt.053 or MT940")
_CUSTODY = Phrase("export the custody list (Depotbestand) with its book values as CSV or xlsx")
_TABLE = Phrase("export the list from the program that made it, as CSV or xlsx")
_ZIP = Phrase("pack the files as an ordinary zip, or give them unpacked")

MT942 = Phrase("an MT942 lists entries and no balance; {statement}", statement=_STATEMENT)
GDPDU = Phrase("a GDPdU (GoBD) export for the tax audit is not read; {ledger}", ledger=_LEDGER)

_BY_START = {
    rb"\s*%PDF-": Phrase("a PDF is not read; {table}, or {statement}", table=_TABLE, statement=_STATEMENT),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": Phrase(
        "a picture or scan is not read; {table}", table=_TABLE
    ),
    rb"\{\\rtf": Phrase("an RTF document is not read; {table}", table=_TABLE),
    rb"\x1f\x8b": Phrase("a gzip file is not read; {zip}", zip=_ZIP),
    rb"7z\xbc\xaf": Phrase("a 7z archive is not read; {zip}", zip=_ZIP),
    rb"Rar!\x1a": Phrase("a RAR archive is not read; {zip}", zip=_ZIP),
}
_BY_PART = {
    rb"word/document\.xml": Phrase("a Word document (docx) is not read; {table}", table=_TABLE),
    rb"ppt/presentation\.xml": Phrase("a PowerPoint file (pptx) is not read; {table}", table=_TABLE),
    rb"opendocument\.text": Phrase("an OpenDocument text (odt) is not read; {table}", table=_TABLE),
    rb"opendocument\.spreadsheet": Phrase(
        "an OpenDocument spreadsheet (ods) is not read; save it as xlsx or CSV"
    ),
    rb"xl/workbook\.bin": Phrase("a binary Excel workbook (xlsb) is not read; save it as xlsx or CSV"),
    rb"Index/Document\.iwa": Phrase("a Numbers or Pages file is not read; export it as xlsx or CSV"),
}
_BY_STREAM = {
    "EncryptedPackage": Phrase("this workbook is encrypted; save it as xlsx without a password, or as CSV"),
    "WordDocument": Phrase("a Word document (doc) is not read; {table}", table=_TABLE),
    "": Phrase("an Excel 97-2003 workbook (xls) is not read; save it as xlsx or CSV"),
}
_DATEV = r"""\A\s*"?(?:EXTF|DTVF)"?[;,\t]"""
_BY_TEXT = {
    _DATEV + r"""[^\n]*Buchungsstapel|\A\s*"?Umsatz \(ohne Soll/Haben-Kz\)""": (
        Phrase("a DATEV batch (Buchungsstapel) holds postings, not balances; {ledger}", ledger=_LEDGER)
    ),
    _DATEV + r"(?![^\n]*Salden)": Phrase(
        "this DATEV file (EXTF) holds no balances; {ledger}", ledger=_LEDGER
    ),
    r"\A\s*<(?s:.*?)(?:gdpdu-[\d-]+\.dtd|<DataSet>\s*<Version>)": GDPDU,
    r"\A\s*<(?s:.*?)!ELEMENT DataSet": GDPDU,
    r"\{2:[IO]535|^:16R:GENL(?s:.*?)^:(?:93B::AGGR|16R:SUBSAFE|22F::STTY)": (
        Phrase("an MT535 statement of holdings is not read; {custody}", custody=_CUSTODY)
    ),
    r"\{2:[IO]942|^:34F:[A-Z]{3}": MT942,
    r"\A\s*<(?s:.*?)xsd:semt\.\d{3}": Phrase(
        "a semt statement of holdings is not read; {custody}", custody=_CUSTODY
    ),
    r"\A\s*<(?s:.*?)xsd:pain\.\d{3}": Phrase(
        "a SEPA payment order (pain) holds no balance; {statement}", statement=_STATEMENT
    ),
    r"\A\s*<(?s:.*?)xbrl\.org/": Phrase(
        "an XBRL balance sheet (E-Bilanz) is not read; {ledger}", ledger=_LEDGER
    ),
    r"\A\s*<(?s:.*?)office:spreadsheet": Phrase(
        "an Excel 2003 XML workbook is not read; save it as xlsx or CSV"
    ),
    r"(?i:\A\s*<(?:!DOCTYPE html|html|table))": Phrase(
        "a web page (HTML) is not read; save it as xlsx or CSV"
    ),
    r"\A\s*OFXHEADER|\A\s*<(?s:.*?)<\?OFX": Phrase(
        "an OFX file is not read; {statement}", statement=_STATEMENT
    ),
}
_SWIFT = re.compile(r"\A\s*\{1:F[^\n]*?\{2:[IO](\d{3})|^:16R:GENL", re.MULTILINE)


def why_unread(source: Source) -> str | None:
    """None unless the file is in a format known not to be read."""
    for start, cause in _BY_START.items():
        if re.match(start, source.head):
            return cause
    if source.head.startswith(ZIP):
        return _why_package_is_unread(source)
    if source.head.startswith(OLD_OFFICE):
        return next(cause for name, cause in _BY_STREAM.items() if name.encode("utf-16-le") in source.read())
    text = source.head_text
    if ":60F:" in text:
        return None  # an MT940, which names any other message that is joined to it
    for pattern, cause in _BY_TEXT.items():
        if re.search(pattern, text, re.MULTILINE):
            return cause
    if (swift := _SWIFT.search(text)) and swift[1] not in ("940", "950"):
        name = f"MT{swift[1]}" if swift[1] else Phrase("securities message such as MT535")
        return Phrase(
            "a SWIFT {name} is not read; {statement}, or {custody}",
            name=name,
            statement=_STATEMENT,
            custody=_CUSTODY,
        )
    return None


def _why_package_is_unread(source: Source) -> str | None:
    """An office document is a zip."""
    if b"mimetypeapplication/" in source.head[:80]:
        parts = source.head[:120]
    else:
        parts = b"\n".join(name.encode(errors="replace") for name in member_names(source.read()))
    if re.search(rb"gdpdu-[\d-]+\.dtd", parts, re.IGNORECASE):
        return GDPDU
    return next((cause for part, cause in _BY_PART.items() if re.search(part, parts)), None)
