"""The rows of forms LV 1 and LV 2 (Anlagen 2 and 3), in the order in which their figures are printed."""

from dataclasses import dataclass

from core.basics.language import Phrase

BANDS = (1, 2, 3, 4)
MEANS, OBLIGATIONS = "200", "400"
RATIO, SHORTFALL = "ratio", "shortfall"
_FIRST, _LATER = (1,), (2, 3, 4)


@dataclass(frozen=True)
class Row:
    number: str
    label_de: str
    label_en: str
    paragraph: str = ""
    pct: int | None = None
    bands: tuple[int, ...] = BANDS
    """Those whose cells are not grey."""
    adds: tuple[str, ...] = ()
    within: str | None = None
    """The row that holds its amounts too ("darunter")."""

    @property
    def label(self) -> Phrase:
        return Phrase.worded(self.label_en, self.label_de)

    @property
    def is_detail(self) -> bool:
        return self.pct is not None


def cell(row: str, band: int) -> str:
    return f"{row}.{band}"


def lv2_cell(row: str, band: int) -> str:
    """The ratios go by their names. The other rows' numbers occur in LV 1 too."""
    return {"350": RATIO, "370": f"observation.{band}"}.get(row, f"LV2.{cell(row, band)}")


_BONDS = "Schuldverschreibungen und andere festverzinsliche Wertpapiere"
_SHARES = "Aktien und andere nicht festverzinsliche Wertpapiere"
_TREASURY_BILLS = "Schatzwechsel, unverzinsl. Schatzanweisungen u.ä. Schuldtitel öffentlicher Stellen"
_MONEY_MARKET = "Sonstige Geldmarktpapiere"
_REPO_CLAIMS = (
    "Geldforderungen des Pensionsnehmers aus echten Pensionsgeschäften",
    "Money claims from genuine repos",
    "§ 5(1) sentence 2",
)
_REPO_DEBTS = (
    "Geldverbindlichkeiten des Pensionsgebers aus echten Pensionsgeschäften",
    "Money owed from genuine repos",
    "§ 5(1) sentence 4",
)
_WITH_TERM = "Verbindlichkeiten mit vereinbarter Laufzeit oder Kündigungsfrist ggü. "

LV1 = (
    Row("010", "Kassenbestand", "Cash", "§ 3(1) no. 1", 100, _FIRST),
    Row("020", "Guthaben bei Zentralnotenbanken", "Balances with central banks", "§ 3(1) no. 2", 100, _FIRST),
    Row("030", "Inkassopapiere", "Items in collection", "§ 3(1) no. 3", 100, _FIRST),
    Row(
        "040",
        "Von Kreditinstituten/der KfW erhaltene unwiderrufliche Kreditzusagen",
        "Irrevocable credit lines received from banks or the KfW",
        "§ 3(1) no. 4",
        100,
        _FIRST,
    ),
    Row("051", "marktbewertet", "Listed securities at market value", adds=("052", "053", "054")),
    Row("052", _BONDS, "Listed bonds at market value", "§ 3(1) no. 5", 100),
    Row("053", _SHARES, "Listed shares at market value", "§ 3(1) no. 5", 100),
    Row("054", _MONEY_MARKET, "Listed money market paper at market value", "§ 3(1) no. 5", 100),
    Row("055", "nicht marktbewertet", "Listed securities at book value", adds=("056", "057", "058")),
    Row("056", _BONDS, "Listed bonds at book value", "§ 3(1) no. 5", 90),
    Row("057", _SHARES, "Listed shares at book value", "§ 3(1) no. 5", 80),
    Row("058", _MONEY_MARKET, "Listed money market paper at book value", "§ 3(1) no. 5", 90),
    Row("050", "Börsennotierte Wertpapiere", "Listed securities", "§ 3(1) no. 5", adds=("051", "055")),
    Row(
        "171",
        _BONDS + " und sonstige Papiere",
        "Bonds and other paper that a central bank accepts",
        "§ 3(1) no. 6",
        100,
        _FIRST,
    ),
    Row("172", _TREASURY_BILLS, "Treasury bills that a central bank accepts", "§ 3(1) no. 6", 100, _FIRST),
    Row(
        "173",
        "Geldmarktpapiere",
        "Money market paper that a central bank accepts",
        "§ 3(1) no. 6",
        100,
        _FIRST,
    ),
    Row(
        "174",
        "sonstige Vermögensgegenstände",
        "Other assets that a central bank accepts",
        "§ 3(1) no. 6",
        100,
        _FIRST,
    ),
    Row(
        "170",
        "Bei nullgewichteten Zentralnotenbanken refinanzierungsfähige Vermögensgegenstände",
        "Assets that a central bank accepts as collateral",
        "§ 3(1) no. 6",
        bands=_FIRST,
        adds=("171", "172", "173", "174"),
    ),
    Row("061", "marktbewertet", "Covered bonds at market value", "§ 3(1) no. 7", 100),
    Row("062", "nicht marktbewertet", "Covered bonds at book value", "§ 3(1) no. 7", 90),
    Row("060", "Gedeckte Schuldverschreibungen", "Covered bonds", "§ 3(1) no. 7", adds=("061", "062")),
    Row("070", "Investmentanteile", "Fund shares", "§ 3(1) no. 8", 90),
    Row("080", "Forderungen an Zentralnotenbanken", "Claims on central banks", "§ 3(2) no. 1", 100),
    Row("090", "Forderungen an Kreditinstitute", "Claims on banks", "§ 3(2) no. 2", 100),
    Row("091", *_REPO_CLAIMS, 100, within="090"),
    Row("100", "Forderungen an Kunden", "Claims on customers", "§ 3(2) no. 3", 100),
    Row("101", *_REPO_CLAIMS, 100, within="100"),
    Row(
        "110",
        "Bei Zentralnotenbanken refinanzierbare Wechsel",
        "Bills that a central bank refinances",
        "§ 3(2) no. 4",
        100,
    ),
    Row("121", _BONDS, "Other bonds", "§ 3(2) no. 6", 100),
    Row("122", _TREASURY_BILLS, "Other treasury bills", "§ 3(2) no. 6", 100),
    Row("123", _MONEY_MARKET, "Other money market paper", "§ 3(2) no. 6", 100),
    Row(
        "120",
        "Andere Anleihen und Schuldverschreibungen sowie Geldmarktpapiere",
        "Other bonds and money market paper",
        "§ 3(2) no. 6",
        adds=("121", "122", "123"),
    ),
    Row(
        "130",
        "Sachforderungen des Verleihers aus Leihgeschäften",
        "Claims to the return of lent securities",
        "§ 3(2) no. 5, § 5(3) sentence 2",
        100,
    ),
    Row(
        "140",
        "Sachforderungen des Pensionsgebers aus echten Pensionsgeschäften",
        "Claims to the return of securities under genuine repos",
        "§ 3(2) no. 7, § 5(1) sentence 3",
        100,
    ),
    Row(
        "150",
        "Geldforderungen des Pensionsnehmers aus unechten Pensionsgeschäften",
        "Money claims from optional repos",
        "§ 3(2) no. 8, § 5(2) sentence 3 no. 2",
        100,
    ),
    Row(
        "160",
        "Ausgleichsforderungen gegen die öffentliche Hand",
        "Equalisation claims on the public sector",
        "§ 3(2) no. 9",
        100,
    ),
    Row(
        MEANS,
        "Summe der Zahlungsmittel",
        "Total of the means",
        adds=(
            *("010", "020", "030", "040", "050", "170", "060", "070", "080"),
            *("090", "100", "110", "120", "130", "140", "150", "160"),
        ),
    ),
    Row(
        "210", "Verbindlichkeiten gegenüber Zentralnotenbanken", "Owed to central banks", "§ 4(2) no. 1", 100
    ),
    Row(
        "221",
        "gegenüber Kreditinstituten (ohne Zentralnotenbanken)",
        "Due daily to banks",
        "§ 4(1) no. 1",
        40,
        _FIRST,
    ),
    Row("222", "gegenüber Kunden", "Due daily to customers", "§ 4(1) no. 2", 10, _FIRST),
    Row(
        "220",
        "Täglich fällige Verbindlichkeiten (Sichteinlagen)",
        "Due daily",
        bands=_FIRST,
        adds=("221", "222"),
    ),
    Row("230", _WITH_TERM + "Kreditinstituten", "Owed to banks with a term or notice", "§ 4(2) no. 2", 100),
    Row("231", *_REPO_DEBTS, 100, within="230"),
    Row("240", "(weggefallen)", "(repealed)"),
    Row("250", _WITH_TERM + "Kunden", "Owed to customers with a term or notice", "§ 4(2) no. 4", 100),
    Row("251", *_REPO_DEBTS, 100, within="250"),
    Row(
        "260",
        "Sachverbindlichkeiten des Entleihers aus Leihgeschäften",
        "Borrowed securities to return",
        "§ 4(2) no. 5, § 5(3) sentence 2",
        100,
    ),
    Row(
        "270",
        "Sachverbindlichkeiten des Pensionsnehmers aus echten Pensionsgeschäften",
        "Securities to return under genuine repos",
        "§ 4(2) no. 6, § 5(1) sentence 1",
        100,
    ),
    Row(
        "280",
        "Geldverbindlichkeiten des Pensionsgebers aus unechten Pensionsgeschäften",
        "Money owed from optional repos",
        "§ 4(2) no. 7, § 5(2) sentence 3 no. 1",
        100,
    ),
    Row("290", "Spareinlagen", "Savings deposits", "§ 4(1) no. 3", 10, _FIRST),
    Row("300", "(weggefallen)", "(repealed)"),
    Row("310", "Verbriefte Verbindlichkeiten", "Securitised debts", "§ 4(2) no. 8", 100),
    Row("320", "Nachrangige Verbindlichkeiten", "Subordinated debts", "§ 4(2) no. 9", 100),
    Row("330", "Genussrechtskapital", "Participation rights", "§ 4(2) no. 10", 100),
    Row("340", "Sonstige Verbindlichkeiten", "Other debts", "§ 4(2) no. 11", 100),
    Row(
        "350",
        "Abgegebene unwiderrufliche Kreditzusagen",
        "Irrevocable commitments given",
        "§ 4(1) no. 8",
        20,
        _FIRST,
    ),
    Row(
        "380",
        "Verbriefungs-Liquiditätsfazilitäten",
        "Liquidity facilities for securitisations",
        "§ 4(2) no. 12",
        20,
    ),
    *(
        Row(
            f"36{band}",
            f"Laufzeitband {band}",
            f"Drawdowns expected in band {band}",
            f"§ 4(3) no. {band}",
            pct,
            (band,),
        )
        for band, pct in zip(BANDS, (12, 16, 24, 48), strict=True)
    ),
    Row(
        "360",
        "Feste Kreditzusagen in Abrufraten",
        "Commitments drawn in stages",
        "§ 4(3)",
        bands=(),
        adds=("361", "362", "363", "364"),
    ),
    Row(
        "371",
        "Eventualverbindlichkeiten aus weitergegebenen Wechseln",
        "Endorsed bills",
        "§ 4(1) no. 4",
        5,
        _FIRST,
    ),
    Row("372", "Bürgschafts- oder Gewährleistungsverträge", "Guarantees given", "§ 4(1) no. 5", 5, _FIRST),
    Row(
        "373",
        "Haftung aus der Bestellung von Sicherheiten",
        "Collateral given for the debts of others",
        "§ 4(1) no. 6",
        5,
        _FIRST,
    ),
    Row(
        "374",
        "Platzierungs- oder Übernahmeverpflichtungen",
        "Underwriting obligations",
        "§ 4(1) no. 7",
        20,
        _FIRST,
    ),
    Row(
        "370",
        "Außerbilanzielle Verpflichtungen",
        "Obligations off the balance sheet",
        bands=_FIRST,
        adds=("371", "372", "373", "374"),
    ),
    Row(
        OBLIGATIONS,
        "Summe der Zahlungsverpflichtungen",
        "Total of the obligations",
        adds=(
            *("210", "220", "230", "250", "260", "270", "280", "290"),
            *("310", "320", "330", "340", "350", "380", "360", "370"),
        ),
    ),
)
ROWS = {row.number: row for row in LV1}

LV2 = (
    Row("300", "A. Summe der Zahlungsmittel", "A. Total of the means", "§ 3"),
    Row("310", "B. Summe der Zahlungsverpflichtungen", "B. Total of the obligations", "§ 4"),
    Row("320", "C. Fristeninkongruenzen (A - B)", "C. Mismatch (A - B)", "§ 2(2)"),
    Row("330", "D. Positive Fristeninkongruenzen (A > B)", "D. Positive mismatch (A > B)", "§ 2(2)"),
    Row(
        "340",
        "E. Bereinigte Fristeninkongruenzen",
        "E. Means with the surplus of the band before",
        "§ 2(2) sentence 3",
        bands=_LATER,
    ),
    Row("350", "F. Liquiditätskennzahl (A / B)", "F. Liquidity ratio (A / B)", "§ 2(1)", bands=_FIRST),
    Row("360", "G. Sonderverhältnisse", "G. Special circumstances", "Anlage 3", bands=_FIRST),
    Row("370", "H. Beobachtungskennzahlen (E / B)", "H. Observation ratios (E / B)", "§ 2(2)", bands=_LATER),
)


def details_of(number: str) -> list[str]:
    """The detail rows that a row of LV 1 is made of."""
    row = ROWS[number]
    return [number] if row.is_detail else [each for part in row.adds for each in details_of(part)]
