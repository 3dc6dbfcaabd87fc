"""The rows of a bank's result. They are solvwatch's own: the forms of Anlage 3 are not in the text."""

from enum import StrEnum

from core.engine.regime import FormRow


class Row(StrEnum):
    """The rows that rules put amounts in."""

    DEDUCTED_SECURITISATIONS = "1060"
    DEDUCTED_FREE_DELIVERIES = "1080"
    CENTRAL_GOVERNMENTS = "2010"
    REGIONAL_GOVERNMENTS = "2020"
    PUBLIC_BODIES = "2030"
    DEVELOPMENT_BANKS = "2040"
    INTERNATIONAL_ORGANISATIONS = "2050"
    INSTITUTIONS = "2060"
    COVERED_BONDS = "2070"
    CORPORATES = "2080"
    RETAIL = "2090"
    REAL_ESTATE = "2100"
    FUND_SHARES = "2110"
    EQUITY = "2120"
    SECURITISATIONS = "2130"
    OTHER_POSITIONS = "2140"
    PAST_DUE = "2150"
    IRB_CENTRAL_GOVERNMENTS = "3010"
    IRB_INSTITUTIONS = "3020"
    IRB_RETAIL = "3030"
    IRB_EQUITY = "3040"
    IRB_SECURITISATIONS = "3050"
    IRB_CORPORATES = "3060"
    IRB_OTHER_ASSETS = "3070"
    IRB_DILUTION = "3080"
    EXPECTED_LOSS = "3510"
    IRB_PROVISIONS = "3520"
    EQUITY_EXPECTED_LOSS = "3530"
    SETTLEMENT_RISK = "3900"
    BASIC_INDICATOR = "5010"
    STANDARDISED_OPERATIONAL = "5020"
    ALTERNATIVE_INDICATOR = "5030"
    ADVANCED_OPERATIONAL = "5040"
    OPERATIONAL_BY_OVERHEADS = "5050"
    CURRENCY_POSITION = "6010"
    COMMODITY_POSITION = "6020"
    INTEREST_GENERAL = "6030"
    INTEREST_SPECIFIC = "6040"
    EQUITY_GENERAL = "6050"
    EQUITY_SPECIFIC = "6060"
    TRADED_FUNDS = "6070"
    OPTIONS = "6080"
    OTHER_MARKET_RISK = "6090"
    OWN_MODEL = "6100"
    STRUCTURAL_CURRENCY = "6900"


CORE_TIER1, INNOVATIVE, TIER2, PROVISION_EXCESS = "1010", "1020", "1030", "1040"
DEDUCTED_HOLDINGS, LOSS_SHORTFALL, CAPITAL = "1050", "1070", "1100"
TIER3_USED, OVERHEADS_EXCESS, TIER3_FOR_OVERHEADS = "1200", "6950", "7150"
STANDARDISED, INTERNAL_RATINGS, CREDIT = "2000", "3000", "4000"
OPERATIONAL, MARKET = "5000", "6000"
REQUIREMENT, OWN_FUNDS, SURPLUS, RATIO = "7000", "7100", "7200", "7300"
TIER1_ROWS, TIER2_ROWS = (CORE_TIER1, INNOVATIVE), (TIER2, PROVISION_EXCESS)
DEDUCTIONS = (
    DEDUCTED_HOLDINGS,
    Row.DEDUCTED_SECURITISATIONS.value,
    LOSS_SHORTFALL,
    Row.DEDUCTED_FREE_DELIVERIES.value,
)
MEMO_ROWS = frozenset({Row.EXPECTED_LOSS, Row.IRB_PROVISIONS, Row.STRUCTURAL_CURRENCY})


def _between(first: str, last: str) -> dict[str, int]:
    return {row.value: 1 for row in Row if first <= row <= last}


# Each total, in the order of calculation, with the sign of each row in it.
TOTALS = {
    CAPITAL: dict.fromkeys((*TIER1_ROWS, *TIER2_ROWS), 1) | dict.fromkeys(DEDUCTIONS, -1),
    STANDARDISED: _between("2010", "2999"),
    INTERNAL_RATINGS: _between("3010", "3499"),
    CREDIT: {STANDARDISED: 1, INTERNAL_RATINGS: 1, Row.SETTLEMENT_RISK.value: 1},
    OPERATIONAL: _between("5010", "5499"),
    MARKET: _between("6010", "6499"),
    REQUIREMENT: {CREDIT: 1, OPERATIONAL: 1, MARKET: 1, OVERHEADS_EXCESS: 1},
    OWN_FUNDS: {CAPITAL: 1, TIER3_USED: 1},
    SURPLUS: {OWN_FUNDS: 1, TIER3_FOR_OVERHEADS: 1, REQUIREMENT: -1},
}

FORM = (
    *(
        FormRow(*row)
        for row in (
            ("1010", "Kernkapital ohne sonstiges Kapital", "Tier 1 without hybrid capital"),
            ("1020", "Anerkanntes sonstiges Kapital", "Hybrid capital recognised"),
            ("1030", "Anerkanntes Ergänzungskapital", "Tier 2 recognised"),
            ("1040", "Wertberichtigungsüberschuss", "Provisions above expected loss"),
            ("1050", "(-) Beteiligungen und Überschreitungen", "(-) Deducted holdings and excesses"),
            ("1060", "(-) Abgezogene Verbriefungspositionen", "(-) Deducted securitisations"),
            ("1070", "(-) Wertberichtigungsfehlbetrag", "(-) Expected loss not provided for"),
            ("1080", "(-) Abgezogene Vorleistungen", "(-) Deducted free deliveries"),
            ("1100", "Modifiziertes verfügbares Eigenkapital", "Modified available capital"),
            ("1200", "Genutzte Drittrangmittel", "Tier 3 used for market risk"),
            ("2000", "Kreditrisiko-Standardansatz", "Standardised approach"),
            ("2010", "Zentralregierungen", "Central governments"),
            ("2020", "Regionalregierungen", "Regional and local governments"),
            ("2030", "Sonstige öffentliche Stellen", "Other public bodies"),
            ("2040", "Multilaterale Entwicklungsbanken", "Multilateral development banks"),
            ("2050", "Internationale Organisationen", "International organisations"),
            ("2060", "Institute", "Institutions"),
            ("2070", "Gedeckte Schuldverschreibungen", "Covered bonds"),
            ("2080", "Unternehmen", "Corporates"),
            ("2090", "Mengengeschäft", "Retail"),
            ("2100", "Durch Immobilien besicherte Positionen", "Secured by real estate"),
            ("2110", "Investmentanteile", "Fund shares"),
            ("2120", "Beteiligungen", "Equity"),
            ("2130", "Verbriefungen", "Securitisations"),
            ("2140", "Sonstige Positionen", "Other positions"),
            ("2150", "Überfällige Positionen", "Past-due positions"),
            ("3000", "Auf internen Ratings basierender Ansatz", "Internal ratings approach"),
            ("3010", "IRBA: Zentralregierungen", "IRB: central governments"),
            ("3020", "IRBA: Institute", "IRB: institutions"),
            ("3030", "IRBA: Mengengeschäft", "IRB: retail"),
            ("3040", "IRBA: Beteiligungen", "IRB: equity"),
            ("3050", "IRBA: Verbriefungen", "IRB: securitisations"),
            ("3060", "IRBA: Unternehmen", "IRB: corporates"),
            ("3070", "IRBA: Sonstige kreditunabhängige Aktiva", "IRB: other assets"),
            ("3080", "IRBA: Veritätsrisiko", "IRB: dilution risk"),
            ("3510", "Erwartete Verlustbeträge (nachrichtlich)", "Expected loss (memo)"),
            ("3520", "Wertberichtigungen dafür (nachrichtlich)", "Provisions for it (memo)"),
            (
                "3530",
                "Erwartete Verluste aus Beteiligungen (nachrichtlich)",
                "Expected loss on equity (memo)",
            ),
            ("3900", "Abwicklungsrisiken", "Settlement risk"),
            ("4000", "Gesamtanrechnungsbetrag für Adressrisiken", "Credit and settlement risk"),
            ("5000", "Operationelles Risiko", "Operational risk"),
            ("5010", "Basisindikatoransatz", "Basic indicator approach"),
            ("5020", "Standardansatz", "Standardised approach by business line"),
            ("5030", "Alternativer Indikator", "Alternative indicator"),
            ("5040", "Fortgeschrittener Messansatz", "Advanced measurement approach"),
            ("5050", "Verwaltungskostenbasierter Betrag", "Amount based on overheads"),
            ("6000", "Marktrisikopositionen", "Market risk"),
            ("6010", "Währungsgesamtposition", "Currency position"),
            ("6020", "Rohwarenposition", "Commodity position"),
            ("6030", "Zinsnettoposition: allgemeines Kursrisiko", "Interest rates: general risk"),
            ("6040", "Zinsnettoposition: besonderes Kursrisiko", "Interest rates: specific risk"),
            ("6050", "Aktiennettoposition: allgemeines Kursrisiko", "Equities: general risk"),
            ("6060", "Aktiennettoposition: besonderes Kursrisiko", "Equities: specific risk"),
            ("6070", "Investmentanteile im Handelsbuch", "Fund shares in the trading book"),
            ("6080", "Optionsgeschäfte", "Options"),
            ("6090", "Andere Marktrisikopositionen", "Other market risk"),
            ("6100", "Eigenes Risikomodell", "Own risk model"),
            (
                "6900",
                "Strukturelle Währungspositionen (nachrichtlich)",
                "Structural currency positions (memo)",
            ),
            ("6950", "Mehrbetrag aus den Verwaltungskosten", "Overheads requirement above the risks"),
            ("7000", "Summe der Anrechnungsbeträge", "Requirement"),
            ("7100", "Anrechenbare Eigenmittel", "Own funds"),
            ("7150", "Weitere Drittrangmittel für die Verwaltungskosten", "Further tier 3 for overheads"),
            ("7200", "Überschuss oder Fehlbetrag", "Surplus or shortfall"),
        )
    ),
    FormRow("7300", "Gesamtkennziffer in Prozent", "Ratio in per cent", "%"),
)
