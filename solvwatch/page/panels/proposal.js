// The fields of the what-if form, and the events that they stand for.

import { h } from "../lib/dom.js";
import { amount, isZero, number, typedAmount } from "../lib/format.js";
import { t } from "../lib/language.js";
import { change } from "../lib/state.js";
import { choice, field, input, options, select } from "../lib/widgets.js";

const ID = "what-if";
const KINDS = {
  property: ["Property", "Immobilie"],
  equity: ["Equity holding", "Beteiligung"],
  fund_share: ["Fund share", "Investmentanteil"],
  other_asset: ["Other asset", "Sonstiger Vermögenswert"],
};
const KINDS_WITH_DEBTOR = {
  deposit: ["Deposit", "Geldanlage"],
  loan: ["Loan", "Darlehen"],
  bond: ["Bond", "Anleihe"],
  covered_bond: ["Covered bond", "Pfandbrief"],
  guarantee: ["Guarantee", "Bürgschaft"],
};
const OWN_EVENTS = { events: ["Any events (JSON Lines)", "Beliebige Ereignisse (JSON Lines)"] };
const DEBTORS = {
  institution: ["A new German bank", "Neues deutsches Kreditinstitut"],
  central_government: ["The Federal Republic", "Bund"],
  regional_government: ["A German state or municipality", "Land oder Gemeinde"],
  corporate: ["A new German company", "Neues deutsches Unternehmen"],
  natural_person: ["A new private person", "Neue Privatperson"],
  known: ["A counterparty in the book", "Gegenpartei aus dem Bestand"],
};

export const blankProposal = () => ({ kind: "property", amount: "", debtor: "institution", counterparty: "", maturity: "", account: null, events: "" });

const isPaidFor = (state) => !(state.kind in OWN_EVENTS) && state.kind !== "guarantee";

// Until a person chooses, a deposit comes from the largest account: new money would flatter liquidity.
function payingAccount(state, accounts) {
  if (!accounts || !isPaidFor(state)) return undefined;
  return state.account == null && state.kind === "deposit" ? accounts[0] : accounts.find((each) => each.id === state.account);
}

function accountField(state, accounts) {
  const choices = [["", t("No account: it comes on top", "Kein Konto: kommt hinzu")], ...accounts.map((each) => [each.id, each.name])];
  const chosen = payingAccount(state, accounts)?.id ?? "";
  return field(t("Paid from", "Bezahlt vom Konto"), select(chosen, choices, (account) => change(state, { account }), { name: "account" }));
}

// A settled purchase moves the amount from the account to the new position, and leaves all else that is stated of them.
function payment({ id: account, bank }, paid, today) {
  const purchase = { product: "security", side: "buy", instrument: ID, quantity: paid, price: "1", trade_date: today, settlement_date: today };
  return [
    { type: "trade", id: ID, ...purchase, counterparty: bank, account, position: ID },
    { type: "settlement", id: ID, trade: ID, leg: "both" },
  ];
}

// `accounts` are those that can pay for it, or null to offer none.
export function proposalFields(state, accounts) {
  const hasDebtor = state.kind in KINDS_WITH_DEBTOR;
  const isFree = state.kind in OWN_EVENTS;
  const oninput = ({ target }) => change(state, { events: target.value });
  const typed = typedAmount(state.amount);
  const example = '{"type":"position","id":"new-build","kind":"property","amount":"5000000"}';
  return h(
    "div",
    { class: "fields" },
    field(t("What is added", "Was hinzukommt"), choice(state, "kind", options({ ...KINDS, ...KINDS_WITH_DEBTOR, ...OWN_EVENTS }))),
    !isFree && field(t("Amount in euros", "Betrag in Euro"), input(state, "amount", { inputmode: "decimal", autocomplete: "off", placeholder: number("5000000.00") }), typed && `= ${amount(typed)}`),
    hasDebtor && field(t("Debtor", "Schuldner"), choice(state, "debtor", options(DEBTORS))),
    hasDebtor && state.debtor === "known" && field(t("Its id", "Ihre Kennung"), input(state, "counterparty")),
    hasDebtor && field(t("Matures on (optional)", "Fällig am (optional)"), input(state, "maturity", { type: "date" })),
    accounts && isPaidFor(state) && accountField(state, accounts),
    isFree && field(t("Events, one a line", "Ereignisse, eines je Zeile"), h("textarea", { name: "events", rows: 5, spellcheck: "false", placeholder: example, oninput }, state.events)),
  );
}

// Null if the amount cannot be read. The search for the largest amount needs none, and debits no account.
export function proposedEvents(state, today, needsAmount, accounts) {
  if (state.kind in OWN_EVENTS) return state.events;
  const typed = needsAmount ? typedAmount(state.amount) : "1.00";
  if (typed == null) return null;
  const account = needsAmount && !isZero(typed) && payingAccount(state, accounts);
  const position = { type: "position", id: ID, kind: state.kind, amount: account ? "0" : typed };
  const events = [position];
  if (state.kind in KINDS_WITH_DEBTOR) {
    position.counterparty = state.debtor === "known" ? state.counterparty : ID;
    if (state.debtor !== "known") events.unshift({ type: "counterparty", id: ID, sector: state.debtor, country: "DE" });
    if (state.maturity) Object.assign(position, { start_date: today, maturity_date: state.maturity });
  }
  if (account) events.push(...payment(account, typed, today));
  return events.map((event) => JSON.stringify(event)).join("\n");
}
