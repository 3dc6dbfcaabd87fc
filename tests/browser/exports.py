"""The guide's cooperative a month after the example trial balance, in its programs' untidy exports."""

BALANCES = {  # debit is positive; Excel has dropped the leading zeros
    "0": ("Grundstücke mit Wohnbauten", 40_000_000),
    "10": ("Wohnbauten", 290_000_000),
    "19": ("Kumulierte Abschreibung Wohnbauten", -105_400_000),
    "630": ("Anlagen im Bau", 5_100_000),
    "900": ("Wertpapiere des Anlagevermögens", 2_000_000),
    "1500": ("Nicht abgerechnete Betriebskosten", 9_750_000),
    "2000": ("Mietforderungen", 230_000),
    "2090": ("Einzelwertberichtigung Mietforderungen", -20_000),
    "2710": ("Kasse", 40_000),
    "2740": ("Girokonto Sparkasse Musterstadt", 10_000_000),
    "3000": ("Geschäftsguthaben", -6_000_000),
    "3300": ("Ergebnisrücklagen", -15_000_000),
    "4010": ("Spareinlagen", -84_500_000),
}


def german(euros):
    return f"{abs(euros):,}".replace(",", ".") + ",00" + ("-" if euros < 0 else "")


def ledger(day, changed=None):
    """Bank loans balance it."""
    accounts = BALANCES | (changed or {})
    loans = -sum(balance for _, balance in accounts.values())
    accounts["4100"] = ("Verbindlichkeiten gegenüber Kreditinstituten", loans)
    rows = [f" {number} ;{name} ;{german(balance)} €;" for number, (name, balance) in accounts.items()]
    header = "Konto;Bezeichnung;Saldo;"
    lines = [f"Saldenliste per {day:%d.%m.%Y};;;", ";;;", header, *rows[:6], ";;;", header, *rows[6:]]
    return "\r\n".join(lines)


def custody_list(day):
    return f"""Depotauszug per {day:%d.%m.%Y}
ISIN;Art;Emittent;Nominal;Kurswert;Buchwert;Endfälligkeit
DE0001102481;Anleihe;Bundesrepublik Deutschland;1.500.000,00;1.485.000,00;1.500.000,00;15.08.2050
DE000A1B2C34;Anleihe;Sparkasse Musterstadt;500.000,00;505.000,00;500.000,00;15.03.2045
Depotwert;;;2.000.000,00;1.990.000,00;2.000.000,00;
"""


def open_items(day):
    return f"""Offene Posten Mieter zum {day:%d.%m.%Y}
Mieter-Nr.;Name;Fällig am;Betrag
1001;Erika Beispiel;03.{day:%m.%Y};200.000,00
1002;Otto Muster;03.01.{day.year - 1};30.000,00
Summe;;;230.000,00
"""
