// The events' codes in an accountant's words.

import { number } from "./format.js";
import { worded } from "./language.js";

export const KINDS = {
  property: ["Land and buildings", "Grundstücke und Gebäude"],
  other_asset: ["Equipment and other assets", "Ausstattung, sonstige Vermögenswerte"],
  inventory: ["Inventory", "Vorräte"],
  unbilled_service_charges: ["Service charges not yet billed", "Noch nicht abgerechnete Betriebskosten"],
  receivable: ["Receivables", "Forderungen"],
  deposit: ["Bank balances", "Bankguthaben"],
  cash: ["Cash", "Kasse"],
  items_in_collection: ["Cheques in collection", "Schecks im Einzug"],
  loan: ["Loans granted", "Ausleihungen"],
  bond: ["Bonds", "Anleihen"],
  covered_bond: ["Covered bonds", "Pfandbriefe"],
  fund_share: ["Fund shares", "Investmentanteile"],
  equity: ["Equity holdings", "Beteiligungen, Aktien"],
  securitisation: ["Securitisations", "Verbriefungen"],
  prepaid_expense: ["Prepaid expenses", "Aktive Rechnungsabgrenzung"],
  liability: ["Liabilities and provisions", "Verbindlichkeiten, Rückstellungen"],
  guarantee: ["Guarantees given", "Übernommene Bürgschaften"],
  commitment: ["Loan commitments", "Kreditzusagen"],
  performance_guarantee: ["Performance guarantees", "Erfüllungsgarantien"],
  credit_line_received: ["Irrevocable credit lines received", "Erhaltene unwiderrufliche Kreditzusagen"],
};
const RARE_KINDS = {
  documentary_credit: ["Documentary credits", "Akkreditive"],
  secured_documentary_credit: ["Secured documentary credits", "Gesicherte Akkreditive"],
  underwriting_facility: ["Underwriting facilities", "Übernahmezusagen"],
  gold: ["Gold", "Gold"],
  commodity: ["Commodities", "Rohwaren"],
  other_market: ["Other market positions", "Andere Marktrisikopositionen"],
  lease: ["Leases", "Leasingforderungen"],
  lease_residual: ["Residual values of leases", "Leasing-Restwerte"],
  guarantee_received: ["Guarantees received", "Erhaltene Bürgschaften"],
};
export const KINDS_WITH_DEBTOR = ["receivable", "deposit", "loan", "bond", "covered_bond", "guarantee", "commitment", "performance_guarantee"];
export const kindName = (kind) => worded({ ...KINDS, ...RARE_KINDS }, kind);

export const SECTORS = {
  institution: ["Bank or building society", "Kreditinstitut, Bausparkasse"],
  natural_person: ["One private person", "Einzelne Privatperson"],
  sme: ["Small or medium company", "Kleines oder mittleres Unternehmen"],
  corporate: ["Other company", "Anderes Unternehmen"],
  central_government: ["State or central bank", "Bund, anderer Staat, Zentralbank"],
  regional_government: ["Federal state or municipality", "Land oder Gemeinde"],
  public_body: ["Other public body", "Sonstige öffentliche Stelle"],
  church: ["Church", "Kirche"],
  ecb: ["European Central Bank", "Europäische Zentralbank"],
  listed_development_bank: ["Development bank that the law lists", "In der Verordnung genannte Entwicklungsbank"],
  development_bank: ["Other development bank", "Andere Entwicklungsbank"],
  international_organisation: ["International organisation", "Internationale Organisation"],
  central_counterparty: ["Central counterparty", "Zentraler Kontrahent"],
};

export const SOURCES = {
  ledger: ["Trial balance or balance sheet", "Saldenliste oder Bilanz"],
  term_deposits: ["List of term deposits", "Festgeldliste"],
  custody: ["Custody holdings", "Depotbestand"],
  open_items: ["Tenants' open items", "Offene Posten der Mieter"],
  loans_taken: ["List of loans taken", "Darlehensliste"],
  savings_bonds: ["List of Sparbriefe issued", "Sparbriefliste"],
};
export const sourceName = (source) => worded(SOURCES, source);

const TYPES = {
  position: ["position", "Position"],
  removal: ["removal", "Entfernung"],
  entity: ["institution", "Institut"],
  own_funds: ["own funds", "Eigenkapital"],
  operating_year: ["operating year", "Geschäftsjahr"],
  counterparty: ["debtor", "Schuldner"],
  country: ["country", "Land"],
  fx_rates: ["exchange rates", "Devisenkurse"],
  price: ["price", "Preis"],
  trade: ["trade", "Geschäft"],
  settlement: ["settlement", "Abwicklung"],
  valuation: ["valuation", "Bewertung"],
  rent: ["rent", "Miete"],
};
export const typeCounts = (counts) => Object.entries(counts).map(([type, count]) => `${number(count)} × ${worded(TYPES, type)}`).join(", ");
