"""The template's sheets and columns, with their help in German and English."""

KINDS = (
    *("property", "unbilled_service_charges", "inventory", "receivable", "loan", "deposit", "cash", "bond"),
    *("covered_bond", "fund_share", "equity", "prepaid_expense", "other_asset", "commitment", "guarantee"),
    *("liability", "credit_line_received"),
)
SHEET_NAMES = {
    "entity": "Entity",
    "own_funds": "Own funds",
    "operating_year": "Operating years",
    "counterparty": "Counterparties",
    "position": "Positions",
    "rent": "Rents",
}
HELP = (
    ("solvwatch: Vorlage für den Bestand einer Genossenschaft", "solvwatch: a cooperative's book"),
    (
        "Füllen Sie die Blätter ab Zeile 2 aus. Spalten mit * sind Pflicht. Lassen Sie die Namen der "
        "Blätter und Spalten stehen, und fügen Sie keine Summenzeilen ein.",
        "Fill in the sheets from row 2. Columns with * are required. Keep the names of sheets and "
        "columns, and add no rows of totals.",
    ),
    (
        "Laden Sie die Datei mit ihrem Stichtag hoch, oder rechnen Sie direkt:",
        "Upload the file with the time of its figures, or calculate at once:",
    ),
    (
        "solvwatch assess vorlage.xlsx --at 31.03.2026 --date 2026-03-31",
        "solvwatch assess template.xlsx --at 2026-03-31 --date 2026-03-31",
    ),
)
_DEDUCTED = ("Wird abgezogen; ohne Minus eintragen.", "Deducted; enter it without a minus.")
_QUARTERS = ("Bestand in Euro am Ende jedes Quartals.", "Euros at the end of each quarter.")
_INTEREST = ("Zinsaufwand des Jahres in Euro.", "The year's interest expense in euros.")
COLUMNS = {
    "entity": {
        "entity": ("Ein festes Kürzel, etwa nord-eg.", "A short id that never changes, such as nord-eg."),
        "name": ("Die Firma für Meldungen und Briefe.", "The name on forms and letters."),
        "address": ("Die Anschrift in einer Zeile.", "The address on one line."),
    },
    "own_funds": {
        "member_capital": ("Alle Geschäftsguthaben in Euro.", "All members' capital in euros."),
        "reserves": ("Ohne die unversteuerten Rücklagen.", "Without the taxable reserves."),
        "taxable_reserves": ("In voller Höhe; 45 % zählen.", "In full; 45 % count."),
        "allocated_profit": (
            "Soweit die Zuweisung zu Rücklagen oder Geschäftsguthaben beschlossen ist.",
            "Profit that it has been resolved to add to reserves or members' capital.",
        ),
        "departing_members": _DEDUCTED,
        "balance_sheet_loss": _DEDUCTED,
        "intangibles": _DEDUCTED,
    },
    "operating_year": {
        "year": ("Je eine Zeile für die letzten drei Jahre.", "One row for each of the last three years."),
        "savings_deposits": _QUARTERS,
        "savings_interest": _INTEREST,
        "bank_liabilities": _QUARTERS,
        "bank_interest": _INTEREST,
        "funding_rate_pct": (
            "In Prozent; nur wenn alle Bankverbindlichkeiten 0 sind.",
            "In per cent; only if all bank liabilities are 0.",
        ),
        "net_loss": ("Ohne Minus; 0 bei Gewinn.", "Without a minus; 0 after a profit."),
        "opening_own_funds": ("Nur bei einem Jahresfehlbetrag.", "Only with a net loss."),
    },
    "counterparty": {
        "id": ("Darauf verweisen die Positionen.", "Positions refer to it."),
        "name": ("Kann leer bleiben.", "May stay empty."),
        "sector": ("Aus der Liste wählen.", "Choose from the list."),
        "country": ("Zwei Buchstaben, etwa DE.", "Two letters, such as DE."),
        "group": ("Dasselbe Kürzel für verbundene Schuldner.", "The same id for connected debtors."),
        "pool": (
            "Ja für viele kleine Schuldner, etwa Mieter.",
            "Yes for many small debtors, such as tenants.",
        ),
    },
    "position": {
        "id": ("Eindeutig, etwa die Kontonummer.", "Unique, such as the account number."),
        "kind": ("Aus der Liste wählen.", "Choose from the list."),
        "amount": ("Buchwert nach Einzelwertberichtigungen.", "Book value after specific provisions."),
        "currency": ("Leer heißt EUR.", "Empty means EUR."),
        "counterparty": (
            "Kennung aus dem Blatt Gegenparteien; Pflicht bei Forderungen, Guthaben, Anleihen und Zusagen.",
            "An id from the sheet Counterparties; required for claims, deposits, bonds and commitments.",
        ),
        "start_date": ("Beginn der Laufzeit.", "The start of the term."),
        "maturity_date": ("Leer bei täglich fälligen Guthaben.", "Empty for a deposit on demand."),
        "past_due_since": ("Nur bei Rückständen.", "Only for arrears."),
        "provisions": ("Vom Betrag schon abgesetzt.", "Already taken off the amount."),
    },
}
LIQUIDITY_HELP = (
    "Das Folgende brauchen Sie nur für die Liquidität (KWG § 51b).",
    "What follows is needed only for liquidity (KWG § 51b).",
)
LIQUIDITY_COLUMNS = {
    "entity": {"liquidity": ("Ja, um die Liquidität zu überwachen.", "Yes to watch liquidity.")},
    "position": {
        "owed_as": (
            "Bei jeder Verbindlichkeit; aus der Liste wählen.",
            "For each liability; choose from the list.",
        ),
        "on_demand": ("Ja, wenn täglich fällig.", "Yes if it is due daily."),
        "notice_days": ("Mit einer etwaigen Sperrfrist.", "With any lock period."),
        "instalment.amount": ("Eine einzelne Rate mit Zinsen.", "One payment, interest included."),
        "instalment.every_months": ("1 monatlich, 3 vierteljährlich.", "1 is monthly, 3 is quarterly."),
        "instalment.next_date": ("Tag der nächsten Rate.", "The day of the next payment."),
        "final_amount": (
            "Was bei Fälligkeit neben den Raten zu zahlen bleibt.",
            "What is left to pay at maturity, beside the instalments.",
        ),
        "listed": ("Nur bei Wertpapieren.", "Only for securities."),
        "fixed_asset": ("Nur bei Wertpapieren.", "Only for securities."),
        "market_value": ("Kurswert der ganzen Position.", "Of the whole position."),
    },
    "rent": {
        "id": ("Etwa Mieten, oder je Wohnanlage eine Zeile.", "Such as Mieten, or one row for each estate."),
        "amount": ("Die Miete eines Monats in Euro.", "One month's rent in euros."),
        "next_date": ("Danach jeden Monat an diesem Tag.", "Then on this day of each month."),
        "end_date": ("Meist leer.", "Usually empty."),
    },
}
