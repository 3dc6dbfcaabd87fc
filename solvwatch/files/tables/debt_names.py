"""What the name of a liability says about how it is owed, LiqV § 4."""

import re
from typing import Any

from solvwatch.files.tables.headers import folded

WITHIN_A_MONTH = 28
"""As a notice period, it ends in the first band on any day."""

_BANK = re.compile(
    r"bank|sparkasse|kreditinstitut|kreditanstalt|girozentrale|hyp\b|bauspar"
    r"|\b(kfw|dkb|lbs|lbbw|helaba|naspa|haspa|nord/?lb|bayernlb|saarlb|ibb|ilb|sab|ifb|isb|ksk|spk|psd|vr|ing)\b",
    re.IGNORECASE,
)
_NO_PAYMENT = {"owed_as": "none"}
_CURRENT = {"owed_as": "other", "notice_days": WITHIN_A_MONTH}
# The first that fits counts. A debt without a term needs its list, or the user's word.
_RULES: tuple[tuple[str, dict[str, Any]], ...] = (
    (
        "rueckstellung|sonderposten|rechnungsabgrenz|^p?rap$|latentesteuern|anzahlung|vorauszahlung",
        _NO_PAYMENT,
    ),
    ("kaution", {"owed_as": "other"}),
    ("zinsabgrenz|zinsverbindl|(abgegrenzte|aufgelaufene|anteilige)zinsen", _CURRENT),
    ("sparbrief.*spareinlage|spareinlage.*sparbrief", {}),
    ("sparbrief|festgeld|termingeld|termineinlage", {"owed_as": "customer"}),
    ("spareinlage|sparbuch|sparbuecher|sparkont|sparvertr|festzinsspar", {"owed_as": "savings_deposit"}),
    ("nachrang", {"owed_as": "subordinated"}),
    ("genussrecht", {"owed_as": "participation_right"}),
    ("anleihe|schuldverschr", {"owed_as": "securitised"}),
    (
        "(ander|sonstig)[a-z]*(kredit|darlehens)geber|mitgliederdarlehen|mieterdarlehen",
        {"owed_as": "customer"},
    ),
    ("darlehen.*versicherung|versicherung.*darlehen", {"owed_as": "customer"}),
    ("kontokorrent|giro(?!zentrale)", {"owed_as": "bank", "on_demand": True}),
    ("kreditinstitut|darlehen|hypothek|finanzierung|schuldschein|kredit(?!or)", {"owed_as": "bank"}),
    ("lieferung|aus(lul|ll)|kreditor|vermietung|betreuung|steuer|sozial|lohn|gehalt|dividende", _CURRENT),
    ("auseinandersetzung|ausgeschieden|sonstigeverb|andereverb", _CURRENT),
)


def is_bank(name: str) -> bool:
    return _BANK.search(name) is not None


def owed_by_name(name: str) -> dict[str, Any]:
    """A position's fields; none where the name says too little."""
    plain = folded(name)
    found = next((fields for words, fields in _RULES if re.search(words, plain)), None)
    return dict(found) if found is not None else {"owed_as": "bank"} if is_bank(name) else {}


def sounds_payable(name: str) -> bool:
    """Of an account with a credit balance, which may be equity or income too."""
    plain = folded(name)
    is_debt = re.search(
        "^(sonstige|andere)?verb(indl|ggue|gg|aus)|verbindlichkeit|spareinlage|sparbrief|sparbue?ch|sparkont|darlehen"
        "|hypothek|finanzierung|schuldschein|kreditor|kreditinstitut|kreditgeber|kaution|auseinandersetzung",
        plain,
    )
    is_income = re.search("ertrag|ertraege|erloes|zinsen|aufloesung|zuschuss|zuschuesse|wertbericht", plain)
    return bool(is_debt and not is_income) and owed_by_name(name) != _NO_PAYMENT
