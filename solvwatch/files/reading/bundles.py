"""A zip as the files in it, the way EBICS and online banking deliver statements."""

from collections.abc import Iterator

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.records import Fault, Note
from solvwatch.files.sources.source import Source
from solvwatch.files.sources.unread import GDPDU, MT942, why_unread
from solvwatch.files.sources.zip_members import files_in, is_zip


def contents_of(source: Source) -> Iterator[Source | Fault | Note]:
    """Anything but a zip is its own content."""
    try:
        is_bundle = is_zip(source) and why_unread(source) is None
    except (OSError, Refused):
        is_bundle = False  # reading it names the cause
    if not is_bundle:
        yield source
        return
    from solvwatch.files.formats import camt052, camt053, ecb_zip, mt940

    try:
        members = files_in(source)
        if not members:
            raise Refused(Phrase("the archive holds no file"))
        if any(why_unread(member) == GDPDU for member in members):
            raise Refused(GDPDU)
        if ecb_zip.recognises(source):
            yield source
            return
        extras = {member: name for member in members if (name := _companion(member))}
        others = [member for member in members if member not in extras]
        if not any(format.recognises(each) for each in others for format in (camt053, camt052, mt940)):
            extras, others = {}, members
    except Refused as refusal:
        yield Fault(source.name, None, Phrase.of(refusal))
        return
    yield from others
    for member, name in extras.items():
        yield Note(
            member.name, Phrase("this {name} beside the statements is not read, and was left out", name=name)
        )


def _companion(member: Source) -> str | None:
    """What banks pack beside their statements."""
    from solvwatch.files.bank_messages import iso20022 as iso

    if member.head.startswith(b"%PDF-"):
        return "PDF"
    if iso.opens(member, "BkToCstmrDbtCdtNtfctn") and b"BkToCstmrStmt" not in member.read():
        return "camt.054"
    return "MT942" if why_unread(member) == MT942 else None
