"""Who writes to whom. What the entity has not stated is a visible blank, never a guess."""

import re

from alerts.basics.authority import Authority
from alerts.basics.plain_text import one_line
from core.engine.result import Institution

BLANK = "_" * 22
_HAUPTVERWALTUNG = re.compile(r"(Hauptverwaltung in [^,\d]+), (?=[^,\d]+ und )")
_KEPT_COMMA = "\x00"


def lines_of(address: str | None) -> list[str]:
    """An address on one line is split at its commas, but not within a Hauptverwaltung's list of states."""
    lines = [one_line(line) for line in (address or "").strip().splitlines()]
    if len(lines) == 1:
        parts = re.split("[,;]", _HAUPTVERWALTUNG.sub(rf"\1{_KEPT_COMMA} ", lines[0]))
        lines = [part.replace(_KEPT_COMMA, ",") for part in parts]
    return [kept for line in lines if (kept := line.strip(" ,"))]


def recipient(institution: Institution, authority: Authority) -> list[str]:
    is_bafin = authority is Authority.BAFIN
    stated = lines_of(institution.bafin_address if is_bafin else institution.bundesbank_address)
    own_names = {authority.full_name.casefold(), authority.value}
    if lines := [line for line in stated if line.casefold() not in own_names]:
        return [authority.full_name, *lines]
    office = [] if is_bafin else [f"Hauptverwaltung: {BLANK}"]
    return [authority.full_name, "Bankenaufsicht", *office, f"Straße: {BLANK}", f"PLZ, Ort: {BLANK}"]


def particulars(institution: Institution) -> list[tuple[str, str]]:
    stated = {
        "Registereintrag": institution.register_entry,
        "Institutsnummer": institution.institution_number,
        "Kontakt": institution.contact,
    }
    return [(label, one_line(text or "") or BLANK) for label, text in stated.items()]
