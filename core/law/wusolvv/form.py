"""Form EUEBW, Anlage 2."""

from enum import StrEnum

from core.engine.regime import FormRow


class Row(StrEnum):
    """The rows that rules put amounts in."""

    DEDUCTED_SECURITISATIONS = "0090"
    CENTRAL_GOVERNMENTS = "0150"
    REGIONAL_GOVERNMENTS = "0160"
    PUBLIC_BODIES = "0170"
    DEVELOPMENT_BANKS = "0180"
    INTERNATIONAL_ORGANISATIONS = "0190"
    INSTITUTIONS = "0200"
    COVERED_BONDS = "0210"
    CORPORATES = "0220"
    RETAIL = "0230"
    FUND_SHARES = "0240"
    EQUITY = "0250"
    SECURITISATIONS = "0260"
    OTHER_POSITIONS = "0270"
    PAST_DUE = "0280"
    SETTLEMENT_RISK = "0290"
    OPERATIONAL_RISK = "0300"
    CURRENCY_POSITION = "0320"
    COMMODITY_POSITION = "0330"
    OTHER_MARKET_RISK = "0340"
    STRUCTURAL_CURRENCY = "0370"


def _plus(first: int, last: int) -> dict[str, int]:
    return {f"{number:04}": 1 for number in range(first, last + 1, 10)}


# Each total, in the order of calculation, with the sign of each row in it. 0030 and 0130 are memo rows.
TOTALS = {
    "0120": {
        **{"0010": 1, "0020": 1, "0040": -1, "0050": 1, "0060": -1},
        **{"0070": -1, "0080": -1, "0090": -1, "0100": 1, "0110": -1},
    },
    "0140": _plus(150, 290),
    "0310": _plus(320, 340),
    "0350": {"0140": 1, "0300": 1, "0310": 1},
    "0380": {"0120": 1},
    "0390": {"0350": 1},
}

FORM = tuple(
    FormRow(*row)
    for row in (
        ("0010", "Geschäftsguthaben", "Members' capital"),
        ("0020", "Rücklagen", "Reserves"),
        ("0030", "darunter Rücklagen nach § 51a Absatz 7 Satz 2 KWG", "of which taxable reserves, at 45 %"),
        ("0040", "(-) Geschäftsguthaben ausscheidender Mitglieder", "(-) Claims of departing members"),
        ("0050", "Bilanzgewinn", "Allocated profit"),
        ("0060", "(-) Bilanzverlust", "(-) Balance sheet loss"),
        ("0070", "(-) immaterielle Vermögensgegenstände", "(-) Intangible assets"),
        ("0080", "(-) Korrekturposten", "(-) Correction item"),
        ("0090", "(-) Abzugsbetrag betreffend Verbriefungspositionen", "(-) Deducted securitisations"),
        ("0100", "Gewinne aus Zwischenabschluss", "Interim profit"),
        ("0110", "(-) Verluste aus Zwischenabschluss", "(-) Interim loss"),
        ("0120", "Anrechenbares Eigenkapital", "Own funds"),
        ("0130", "darunter Eigenkapital nach § 51a Absatz 5 KWG", "of which provided by third parties"),
        ("0140", "Adress- und Abwicklungsrisiken", "Credit and settlement risk"),
        ("0150", "Zentralregierungen", "Central governments"),
        ("0160", "Regionalregierungen und örtliche Gebietskörperschaften", "Regional and local governments"),
        ("0170", "Sonstige öffentliche Stellen", "Other public bodies"),
        ("0180", "Multilaterale Entwicklungsbanken", "Multilateral development banks"),
        ("0190", "Internationale Organisationen", "International organisations"),
        ("0200", "Institute", "Institutions"),
        ("0210", "Gedeckte Schuldverschreibungen", "Covered bonds"),
        ("0220", "Unternehmen", "Corporates"),
        ("0230", "Mengengeschäft", "Retail"),
        ("0240", "Investmentanteile", "Fund shares"),
        ("0250", "Beteiligungen", "Equity"),
        ("0260", "Verbriefungen", "Securitisations"),
        ("0270", "Sonstige Positionen", "Other positions"),
        ("0280", "Überfällige Positionen", "Past-due positions"),
        ("0290", "Abwicklungsrisiken", "Settlement risk"),
        ("0300", "Operationelle Risiken", "Operational risk"),
        ("0310", "Marktrisikopositionen", "Market risk"),
        ("0320", "Währungsgesamtposition", "Currency position"),
        ("0330", "Rohwarenposition", "Commodity position"),
        ("0340", "Andere Marktrisikopositionen", "Other market risk"),
        ("0350", "Anrechnungsbeträge insgesamt", "All risks"),
        ("0360", "Eigenkapitalanforderungen nach § 51a Absatz 2 KWG", "Ordered requirement"),
        ("0370", "Strukturelle Währungspositionen (nachrichtlich)", "Structural currency positions (memo)"),
        ("0380", "Anrechenbares Eigenkapital", "Own funds"),
        ("0390", "Summe der Anrechnungsbeträge", "Calculated requirement"),
        ("0400", "Überschuss oder Fehlbetrag", "Surplus or shortfall"),
        ("0410", "Gesamtkennziffer in Prozent", "Ratio in per cent", "%"),
    )
)
