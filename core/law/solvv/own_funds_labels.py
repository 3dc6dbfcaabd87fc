"""The German names of the fields of a bank's `own_funds`."""

from core.basics.language import Phrase

LABELS = {
    "member_capital": "Eingezahltes Kapital",
    "reserves": "Rücklagen",
    "taxable_reserves": "Noch zu versteuernde Rücklagen",
    "securitisation_gains": "Nettogewinne aus Verbriefungen",
    "general_risk_fund": "Sonderposten für allgemeine Bankrisiken",
    "allocated_profit": "Bilanzgewinn",
    "interim_profit": "Zwischengewinn",
    "preference_shares": "Vorzugsaktien",
    "minority_interests": "Anteile anderer Gesellschafter",
    "departing_members": "Guthaben ausscheidender Mitglieder",
    "balance_sheet_loss": "Bilanzverlust",
    "interim_loss": "Zwischenverlust",
    "intangibles": "Immaterielle Vermögensgegenstände",
    "correction": "Korrekturposten",
    "loans_to_owners": "Kredite an Gesellschafter und Kapitalgeber",
    "innovative_instruments": "Sonstiges Kapital, befristet oder mit Tilgungsanreiz",
    "perpetual_hybrids": "Sonstiges Kapital, unbefristet",
    "convertible_hybrids": "Sonstiges Kapital, umwandelbar",
    "tier2": "Ergänzungskapital",
    "reinvestment_reserves": "Rücklagen nach § 6b EStG",
    "unrealised_reserves": "Nicht realisierte Reserven",
    "subordinated_debt": "Längerfristige nachrangige Verbindlichkeiten",
    "maturing_subordinated_debt": "Binnen zwei Jahren fällige nachrangige Verbindlichkeiten",
    "members_liability": "Haftsummenzuschlag",
    "deducted_holdings": "Abzuziehende Beteiligungen",
    "backed_excesses": "Zu unterlegende Überschreitungen",
    "tier3": "Drittrangmittel",
}


def named(field: str) -> Phrase:
    return Phrase.worded(field, LABELS[field])
