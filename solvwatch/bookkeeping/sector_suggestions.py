"""What the name of a bank or an issuer suggests about its sector. A suggestion is only ever shown."""

import re

from core.engine.result import Value
from core.events.vocabulary import Sector
from solvwatch.files.tables.headers import UMLAUTS

TENANTS = "mieter"
DEBTORS = "sonstige-schuldner"

_BANK = (
    r"\w*sparkasse|\w*bank\b|\bspk\b|\bksk\b|\bdkb\b|\blbs\b|\blbbw\b|\bbhw\b|\bkfw\b|helaba|aareal|sparda"
    r"|wuestenrot|schwaebisch hall|unicredit|bayern ?lb|nord ?lb|\w*hyp\b|\bdeka\b"
)
_FEDERATION = r"bundesrepublik|bundesanleihe|bundesobligation|bundesschatz|\bbund\b|finanzamt"
_STATES = r"\b(land|stadt|gemeinde)\b|freistaat|hansestadt|landkreis|landesschatz|(laender|landes)anleihe"
# The first that fits counts. Without a country, the name does not tell it.
_RULES: tuple[tuple[str, Sector, str | None], ...] = (
    (r"europaeische zentralbank|\bezb\b", Sector.ECB, "DE"),
    (r"europaeische investitionsbank|\beib\b", Sector.LISTED_DEVELOPMENT_BANK, "LU"),
    (r"bundesbank", Sector.CENTRAL_GOVERNMENT, "DE"),
    (_BANK, Sector.INSTITUTION, "DE"),
    (r"\b(gmbh|ag|se|kg|eg)\b|stadtwerke|schuldner|emittent", Sector.CORPORATE, "DE"),
    (_FEDERATION, Sector.CENTRAL_GOVERNMENT, "DE"),
    (r"republik|koenigreich", Sector.CENTRAL_GOVERNMENT, None),
    (r"kirche|bistum", Sector.CHURCH, "DE"),
    (_STATES, Sector.REGIONAL_GOVERNMENT, "DE"),
    (r"mieter|mitglieder", Sector.NATURAL_PERSON, "DE"),
)


class UnknownCounterparty(Value):
    id: str
    name: str
    sector: Sector | None
    country: str | None
    pool: bool
    suggested_only: bool
    """Only a suggested assignment names it so far."""


def spelt_plainly(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.casefold().translate(UMLAUTS)))


def bank_in(name: str) -> str | None:
    """An id for the bank that an account's name mentions."""
    found = re.search(rf"(deutsche |dz |vr |psd |gls )?({_BANK})", spelt_plainly(name))
    return found[0].replace(" ", "-") if found and found[0] != "bank" else None


def issuer_in(name: str) -> str | None:
    return "bund" if re.search(_FEDERATION, spelt_plainly(name)) else bank_in(name)


def suggested_counterparty(id: str, suggested_only: bool) -> UnknownCounterparty:
    plain = spelt_plainly(id)
    sector, country = next(((s, c) for pattern, s, c in _RULES if re.search(pattern, plain)), (None, None))
    return UnknownCounterparty(
        id=id,
        name=id.replace("-", " ").title() if id.islower() else id,
        sector=sector,
        country=country,
        pool=sector is Sector.NATURAL_PERSON,
        suggested_only=suggested_only,
    )
