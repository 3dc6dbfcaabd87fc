"""German names for fields and values. The first of each is the one that the template shows."""


def _names(table: str) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for name, german in (line.split(": ") for line in table.strip().splitlines()):
        names.setdefault(name, []).extend(german.split(", "))
    return names


FIELDS = _names("""
event_id: Ereignis-ID, Ereignisnummer
entity: Institut, Genossenschaft, Mandant, Meldendes Institut
at: Zeitpunkt, Stichtag, Stand, Zeit
type: Typ, Ereignistyp, Satzart
revision: Revision, Fassung
id: Kennung, Nummer, Nr, Konto, Kontonummer, Konto-Nr
name: Name, Bezeichnung, Firma, Kontobezeichnung
address: Anschrift, Adresse
bafin_address: Anschrift der BaFin, Anschrift BaFin, Adresse BaFin
bundesbank_address: Anschrift der Bundesbank, Anschrift Bundesbank, Adresse Bundesbank, Hauptverwaltung
register_entry: Registereintrag, Genossenschaftsregister, Handelsregister
institution_number: Institutsnummer, Instituts-Nr, BAK-Nummer
contact: Ansprechpartner, Ansprechperson, Kontakt
preparer: Bearbeiter, Sachbearbeiter, Erstellt von
regime: Regelwerk
close_time: Geschäftsschluss
calendar: Kalender
days_off: Arbeitsfreie Tage, Schließtage
derivative_method: Derivatemethode
commodity_method: Rohwarenmethode
retail_diversified: Mengengeschäft diversifiziert
observation_days: Beobachtungstage
ordered_requirement: Angeordnete Anforderung
kwg_thresholds: Schwellen des KWG, KWG-Schwellen
initial_capital_floor: Anfangskapital am 31.12.2013, Anfangskapital 2013, Mindestanfangskapital
member_capital: Geschäftsguthaben
reserves: Rücklagen
taxable_reserves: Unversteuerte Rücklagen, Steuerpflichtige Rücklagen
departing_members: Guthaben ausscheidender Mitglieder, Ausscheidende Mitglieder
allocated_profit: Zugewiesener Bilanzgewinn, Bilanzgewinn
balance_sheet_loss: Bilanzverlust
intangibles: Immaterielle Vermögensgegenstände
correction: Korrekturposten
interim_profit: Zwischengewinn
interim_loss: Zwischenverlust
third_party_capital: Kapital Dritter
year: Jahr, Geschäftsjahr
savings_deposits: Spareinlagen
savings_interest: Zinsen auf Spareinlagen, Sparzinsen
bank_liabilities: Bankverbindlichkeiten, Verbindlichkeiten gegenüber Kreditinstituten
bank_interest: Zinsen an Banken, Bankzinsen
funding_rate_pct: Refinanzierungssatz, Refinanzierungssatz in Prozent
net_loss: Jahresfehlbetrag, Jahresverlust
opening_own_funds: Eigenkapital zu Jahresbeginn, Eigenkapital am Jahresanfang
classifications: Länderklassifizierungen, Klassifizierungen, Klassifizierung
sector: Sektor
country: Land, Sitzland
group: Gruppe, Kreditnehmereinheit
treated_as: Behandelt wie, Behandelt als
pool: Sammelposten
date: Datum
rates: Kurse, Devisenkurse
price: Preis, Kurs
currency: Währung, Whg, Whrg, WKZ, Währungskennzeichen, Kontowährung, Ccy
kind: Art, Positionsart
amount: Betrag, Buchwert, Saldo
counterparty: Gegenpartei, Kontrahent, Schuldner, Emittent, Geschäftspartner
start_date: Beginn, Laufzeitbeginn, Startdatum, Anfangsdatum
maturity_date: Fälligkeit, Fälligkeitsdatum, Fällig am, Laufzeitende, Endfälligkeit
funded_in_currency: In Währung refinanziert
past_due_since: Überfällig seit
past_due_amount: Überfälliger Betrag
provisions: Einzelwertberichtigungen, Einzelwertberichtigung, Wertberichtigungen, Wertberichtigung, EWB
general_reserves: Vorsorgereserven
deferred_income: Passive Rechnungsabgrenzung
counts_as_capital: Zählt als Eigenmittel
ancillary: Nebendienstleistung
deduct: Abzug
structural: Strukturell
cleared: Zentral abgewickelt
instrument: Instrument, Wertpapier, ISIN
quantity: Menge, Stückzahl
portfolio: Portfolio
contra: Gegenposten, Absetzposten
on_demand: Täglich fällig
notice_days: Kündigungsfrist in Tagen, Kündigungsfrist, Kündigungsfrist Tage
details: Aufgliederung von Konto, Aufgliederung von, Gehört zu Konto
liquidity: Liquidität überwachen
liquidity_warning: Warnschwelle Liquidität
owed_as: Geschuldet als, Art der Verbindlichkeit, Verbindlichkeitsart
instalment: Ratenplan
next_date: Nächste Fälligkeit
end_date: Letzte Fälligkeit
final_amount: Schlussrate
listed: Börsennotiert
fixed_asset: Wie Anlagevermögen bewertet
pledged: Verpfändet
daily_redeemable: Täglich rückgebbar
central_bank_value: Beleihungswert der Zentralbank
product: Produkt
side: Seite, Richtung
trade_date: Handelstag, Handelsdatum, Abschlusstag, Schlusstag
settlement_date: Erfüllungstag, Abwicklungstag, Abwicklungsdatum, Valuta
cross_border: Grenzüberschreitend
position: Position
account: Konto, Geldkonto
book_price: Buchkurs, Buchpreis
risk_class: Risikoklasse, Risikoart
form: Form
notional: Nominalbetrag, Nennbetrag
market_value: Marktwert, Börsenwert
term_date: Ende der maßgeblichen Laufzeit
floating_floating: Variabel gegen variabel
receive: Erhalten, Eingang
pay: Zahlen, Ausgang
delta: Delta
underlying: Basiswert
trade: Geschäft
leg: Leistung
of: Von
""")

PARTS = _names("""
instalment.amount: Ratenbetrag, Ratenhöhe
instalment.every_months: Ratenabstand in Monaten, Ratenabstand
instalment.next_date: Nächste Rate, Nächste Rate am
""")
"""Parts of a field that have a name of their own."""

TYPES = _names("""
entity: Institut, Genossenschaft
own_funds: Eigenmittel, Eigenkapital
operating_year: Geschäftsjahre, Geschäftsjahr, operating years
country: Länder, Land, countries
counterparty: Gegenparteien, Gegenpartei, Kontrahent, Kontrahenten, counterparties
fx_rates: Devisenkurse, Wechselkurse
price: Preise, Preis, Kurs, prices
position: Positionen, positions
trade: Geschäfte, Geschäft, trades
valuation: Bewertungen, Bewertung, valuations
settlement: Abwicklungen, Abwicklung, settlements
removal: Löschungen, Löschung, removals
rent: Mieten, Miete, rents
fund: Fonds
basket: Korb
securitisation: Verbriefung
outage: Systemausfall
income_year: Ertragsjahre, income years
protection: Absicherungen, protections
operational_loss: Verlustereignisse, operational losses
""")

PRODUCTS = _names("""
deposit: Festgelder, Termingelder, Termineinlage, Festgeldkonto, Kündigungsgeld, Sparbriefe, Sparkassenbrief
deposit: Bausparvertrag, Tagesgelder, Tagesgeldkonto, Girokonto, Kontokorrent
deposit: Kontokorrentkonto, Geschäftskonto
bond: Anleihen, Bundesanleihe, Bundesobligation, Staatsanleihe, Unternehmensanleihe, Renten, Rentenpapier
bond: Inhaberschuldverschreibung, IHS, Schuldverschreibungen, Landesschatzanweisung
bond: Festverzinsliche Wertpapiere
covered_bond: Pfandbriefe, Hypothekenpfandbrief, Öffentlicher Pfandbrief
fund_share: Fonds, Investmentfonds, Rentenfonds, Aktienfonds, Immobilienfonds, Geldmarktfonds, ETF
receivable: Mietforderung, Mietforderungen
""")
"""Further words for kinds, as banks use them."""

VALUES = _names("""
deposit: Bankguthaben, Einlage, Guthaben, Festgeld, Tagesgeld, Termingeld, Sparbrief, Bausparguthaben
loan: Darlehen, Kredit
receivable: Forderung, Forderungen
bond: Anleihe, Schuldverschreibung
covered_bond: Pfandbrief, Gedeckte Schuldverschreibung
commitment: Kreditzusage, Zusage
guarantee: Bürgschaft, Garantie
performance_guarantee: Erfüllungsgarantie
documentary_credit: Akkreditiv, Dokumentenakkreditiv
underwriting_facility: Übernahmeverpflichtung
secured_documentary_credit: Besichertes Akkreditiv
property: Immobilie, Immobilien, Sachanlage, Sachanlagen, Grundstück
inventory: Vorräte
prepaid_expense: Aktive Rechnungsabgrenzung, Rechnungsabgrenzungsposten
other_asset: Sonstiger Vermögensgegenstand, Sonstige Vermögensgegenstände
items_in_collection: Einzugswerte
cash: Kasse, Kassenbestand, Bargeld, Geld
equity: Beteiligung, Aktie, Aktien
fund_share: Investmentanteil, Fondsanteil
securitisation: Verbriefung
unbilled_service_charges: Nicht abgerechnete Betriebskosten, Noch nicht abgerechnete Betriebskosten
liability: Verbindlichkeit, Verbindlichkeiten
gold: Gold
commodity: Rohware, Rohstoff
other_market: Andere Marktrisikoposition
lease: Leasing
lease_residual: Leasingrestwert
guarantee_received: Erhaltene Garantie
credit_line_received: Erhaltene Kreditzusage, Kreditlinie
savings_deposit: Spareinlagen, Spareinlage
bank: Kreditinstitute, Kreditinstitut, Banken
customer: Kunden, Kunde, Sparbrief, Sparbriefe, Andere Kreditgeber
central_bank: Zentralbank, Bundesbank
securitised: Verbrieft
subordinated: Nachrangig
participation_right: Genussrecht, Genussrechte
none: Keine Zahlung, Keine
central_government: Zentralregierung, Zentralstaat
ecb: EZB
regional_government: Regionalregierung, Gebietskörperschaft, Kommune
church: Kirche
public_body: Öffentliche Stelle
listed_development_bank: Gelistete Entwicklungsbank
development_bank: Entwicklungsbank
international_organisation: Internationale Organisation
institution: Institut, Kreditinstitut, Bank
central_counterparty: Zentrale Gegenpartei, Zentraler Kontrahent
corporate: Unternehmen
sme: KMU
natural_person: Natürliche Person, Privatperson
security: Wertpapier
fx: Devisen
derivative: Derivat
buy: Kauf
sell: Verkauf
asset: Lieferung, Stücke
both: Beide
interest_rate: Zins
precious_metal: Edelmetall
credit: Kredit
other: Sonstige
forward: Termingeschäft
bought_option: Gekaufte Option
written_option: Verkaufte Option, Stillhalter
mark_to_market: Marktbewertungsmethode
original_exposure: Laufzeitmethode
simplified: Vereinfacht
ladder: Zeitfächermethode
""")
