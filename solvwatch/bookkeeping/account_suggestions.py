"""What an account's name suggests, in the words of the housing industry's chart of accounts.

A suggestion is only ever shown. Where a name says too little there is none: a wrong "ignore" hides an asset.
"""

import re
from decimal import Decimal
from typing import Any, TypeGuard

from core.events.positions import Position
from core.events.vocabulary import Kind
from solvwatch.bookkeeping.sector_suggestions import DEBTORS, TENANTS, bank_in, issuer_in, spelt_plainly
from solvwatch.files.tables.cells import known_as
from solvwatch.files.tables.debt_names import owed_by_name, sounds_payable
from solvwatch.files.tables.headers import target_of
from solvwatch.files.tables.ledger import IGNORE

Assignment = str | dict[str, Any]

_LIABILITY = {"kind": "liability"}
_PROPERTY = {"kind": "property"}
_OTHER_ASSET = {"kind": "other_asset"}
_RECEIVABLE = {"kind": "receivable", "counterparty": DEBTORS}
_RENT_DUE = {"kind": "receivable", "counterparty": TENANTS}
_LOAN = {"kind": "loan", "counterparty": DEBTORS}
_ON_DEMAND = {"kind": "deposit"}
_TERM_DEPOSIT = {"kind": "deposit", "on_demand": False}
_EQUIPMENT = r"ausstattung|\bbga\b|maschinen|technische anlagen|fuhrpark|fahrzeug|\bgwg\b|geringwertig"
_INTANGIBLE = r"immateriell|software|lizenz"
_DEPRECIATION = r"abschreibung|\babschr\b|\bafa\b|wertberichtigung"
_INCOME_OR_EXPENSE = (
    r"aufwend|aufwand|ertrag|ertraege|erloes|umsatz(?!steuer)|bestandsver|bestandserh|bestandsmind"
    r"|eigenleistung|zufuehrung|aufloesung|einstellung|entnahme|verluste? aus|gewinne? aus"
)

# The first that fits counts, so a narrow phrase stands before the word that it contains.
# Each has what it suggests for a debit and for a credit balance.
_RULES: tuple[tuple[str, Assignment | None, Assignment | None], ...] = (
    (r"rueckstellung|sonderposten", IGNORE, IGNORE),
    (r"bestandsver|bestandserh|bestandsmind|(erhoehung|minderung|veraenderung) (des )?best", IGNORE, IGNORE),
    (r"erhaltene anzahl|anzahlungen (auf|fuer) unfertige|vorauszahlungen (der )?mieter", None, _LIABILITY),
    (r"^(sonstige |andere )?verb(indl\w*)?\b", None, _LIABILITY),
    (r"^(?!.*(abschr|ertr|aufw|verlust))(?=.*forderung).*(miet|umlage|betriebskosten)", _RENT_DUE, _RENT_DUE),
    (r"^(sonstige )?ford(erung\w*)?\b|^(zins|steuer)forderung|zinsabgrenzung", _RECEIVABLE, None),
    (_INCOME_OR_EXPENSE, IGNORE, IGNORE),
    (r"(nicht |un)abger|abzurechnende|unfertige leist", {"kind": "unbilled_service_charges"}, None),
    (r"zinsen|\bzins\b|gebuehr|provision|dividende", IGNORE, IGNORE),
    (r"einzelwertber|\bewb\b|wertberichtigung.*(miet|forderung)", IGNORE, _RENT_DUE),
    (r"pauschalwertber|\bpwb\b", IGNORE, IGNORE),
    # The year's charge is a debit; what has accumulated is a credit, and lowers its asset.
    (rf"(?=.*({_DEPRECIATION})).*({_INTANGIBLE})", IGNORE, IGNORE),
    (rf"(?=.*({_DEPRECIATION})).*({_EQUIPMENT})", IGNORE, _OTHER_ASSET),
    (rf"(?=.*({_DEPRECIATION})).*(bauten|gebaeude|grundst|aussenanl|sachanl|haus)", IGNORE, _PROPERTY),
    (_DEPRECIATION, IGNORE, None),
    (r"instandhalt|instandsetz|wartung|reinigung|versicherung(?!.*(anspr|wert))", IGNORE, IGNORE),
    (
        r"(fahrzeug|fuhrpark|depot|wertpapier|software|lizenz|darlehens|kredit|garagen) ?kosten",
        IGNORE,
        IGNORE,
    ),
    (r"(geschaeftsguthaben|geschaeftsanteil|anteile) (bei|an)|beteiligung|aktien", {"kind": "equity"}, None),
    (r"rueckstaendige|eingeforderte", None, None),
    (r"geschaeftsguthaben|ruecklage|bilanzgewinn|bilanzverlust|vortrag|jahres(ueber|fehl)", IGNORE, IGNORE),
    (r"eigenkapital|eroeffnungsbilanz|saldenvortr", IGNORE, IGNORE),
    (_INTANGIBLE, IGNORE, IGNORE),
    (r"spareinlage|sparbuch|sparkont|sparvertr|kaution", None, _LIABILITY),
    (r"festgeld|termingeld|termineinl|sparbrief|bauspar|kuendigungsgeld|festzins", _TERM_DEPOSIT, _LIABILITY),
    (r"darlehen|ausleihung|hypothek|finanzierung|kredit(?!inst)|schuldschein", _LOAN, _LIABILITY),
    (r"pfandbrief", {"kind": "covered_bond"}, None),
    (r"fonds", {"kind": "fund_share"}, None),
    (r"wertpapier|anleihe|schuldverschr|obligation", {"kind": "bond"}, _LIABILITY),
    (r"rechnungsabgrenz|\b[ap]?rap\b|disagio|geldbeschaffung", {"kind": "prepaid_expense"}, IGNORE),
    (r"\b(haupt|neben|porto|bar|hand)?kasse\b|kassenbestand|bargeld", {"kind": "cash"}, None),
    (r"scheck", {"kind": "items_in_collection"}, None),
    (r"giro|kontokorrent|tagesgeld|bankguthaben|guthaben bei|geschaeftskonto", _ON_DEMAND, _ON_DEMAND),
    (r"vorraete|vorrat|heizmaterial|heizoel|reparaturmaterial|zum verkauf", {"kind": "inventory"}, None),
    (_EQUIPMENT, _OTHER_ASSET, None),
    (r"miete\b|mieten\b|nutzungsgeb|umlagen|pachten|zuschuesse|eintrittsgeld", IGNORE, IGNORE),
    (r"steuer(?!.*(erstatt|anspr))(?<!vorsteuer)", IGNORE, IGNORE),
    (
        r"grundstueck|grund und boden|bauten|gebaeude|aussenanl|im bau|bauvorbereit|erbbaurecht",
        _PROPERTY,
        None,
    ),
    (r"wohnanlage|wohnhaus|garagen|baukosten|herstellungskosten|anschaffungskosten", _PROPERTY, None),
    (r"kosten|loehne|gehaelter|gehalt|sozial\w* abgaben|altersversorgung|beitraege|spenden", IGNORE, IGNORE),
    (r"muell|wasser|strom|heizung|hauswart|gartenpflege|porto|telefon|buerobedarf|werbung", IGNORE, IGNORE),
    (r"forderung|debitor|vorsteuer|erstattung", _RECEIVABLE, None),
    (r"geleistete anzahl|vermoegensgegenst|geldtransit", _OTHER_ASSET, None),
    (r"verbindlichkeit|kreditor|anzahlung|vorauszahlung", None, _LIABILITY),
)
_PATTERNS = tuple((re.compile(pattern), debit, credit) for pattern, debit, credit in _RULES)


def suggestion_for(name: str, balance: Decimal) -> Assignment | None:
    """`balance` is positive for a debit."""
    plain = spelt_plainly(name)
    for pattern, debit, credit in _PATTERNS:
        if pattern.search(plain):
            return _with_debtor(debit if balance > 0 else credit if balance < 0 else debit or credit, name)
    return _with_debtor(_ON_DEMAND, name) if bank_in(name) and balance >= 0 else None


def with_owed(name: str, balance: Decimal, assignment: Assignment | None) -> Assignment | None:
    """The assignment or suggestion, with what the liquidity ratio needs to know of a debt."""
    if assignment in (None, IGNORE) and balance < 0 and sounds_payable(name):
        assignment = _LIABILITY
    return assignment | owed_by_name(name) | assignment if lacks_owed_as(assignment) else assignment


def lacks_owed_as(assignment: Assignment | None) -> TypeGuard[dict[str, Any]]:
    if not isinstance(assignment, dict):
        return False
    stated = {
        target.field: value for name, value in assignment.items() if (target := target_of(Position, name))
    }
    return known_as(str(stated.get("kind")), "kind") == Kind.LIABILITY and "owed_as" not in stated


def _with_debtor(assignment: Assignment | None, name: str) -> Assignment | None:
    if not isinstance(assignment, dict):
        return assignment
    if assignment["kind"] == "deposit":
        return assignment | {"counterparty": bank_in(name) or "hausbank"}
    if assignment["kind"] in ("bond", "covered_bond"):
        unnamed = "pfandbriefbank" if assignment["kind"] == "covered_bond" else "emittenten"
        return assignment | {"counterparty": issuer_in(name) or unnamed}
    return dict(assignment)
