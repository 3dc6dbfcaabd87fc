"""The types of event, and the subjects of gaps, in the German of letters and alerts."""

_WORDS = {
    "entity": "Angaben zum Unternehmen",
    "own_funds": "Eigenkapital",
    "operating_year": "Geschäftsjahre",
    "operational_risk": "Operationelles Risiko",
    "ledger": "Saldenliste",
    "counterparty": "Geschäftspartner",
    "position": "Positionen",
    "trade": "Geschäfte",
    "settlement": "Zahlungen und Lieferungen",
    "rent": "Mieten",
    "price": "Preise",
    "fx_rates": "Wechselkurse",
    "country": "Ländereinstufungen",
    "removal": "Ausbuchungen",
}


def in_words(type: str) -> str:
    return _WORDS.get(type, "Sonstige Angaben")


def gap_heading(subject: str) -> str:
    """The key under which the institution's own books hold the item stays, since it tells gaps apart."""
    type, _, key = subject.partition(":")
    return f"{in_words(type)} ({key})" if key else in_words(type)
