// What an account is read as: "ignore", a part of own funds, or a position's fields.

import { h } from "../../lib/dom.js";
import { t } from "../../lib/language.js";
import { KINDS, KINDS_WITH_DEBTOR, kindName } from "../../lib/vocabulary.js";
import { select } from "../../lib/widgets.js";
import { OWN_FUNDS_PARTS } from "../setup/own-funds.js";
import { owedFields, owedName } from "./owed.js";

export const ACCOUNTS_PER_PAGE = 60;

const IGNORE = "ignore";
const TERM_DEPOSIT = "term_deposit";
const OWN_FUNDS = "own_funds:";

function codeOf(assignment) {
  if (!assignment || assignment === IGNORE) return assignment ?? "";
  if (assignment.own_funds) return OWN_FUNDS + assignment.own_funds;
  return assignment.kind === "deposit" && assignment.on_demand === false ? TERM_DEPOSIT : (assignment.kind ?? "");
}

function nameOf(code) {
  if (code === "") return t("Not assigned", "Nicht zugeordnet");
  if (code === IGNORE) return t("Leave out (equity, income, expense)", "Weglassen (Kapital, GuV)");
  if (code === TERM_DEPOSIT) return t("Term deposits", "Festgeld, Sparbrief, Bausparguthaben");
  if (code === "deposit") return t("Bank balances on demand", "Bankguthaben, täglich fällig");
  if (!code.startsWith(OWN_FUNDS)) return kindName(code);
  const part = code.slice(OWN_FUNDS.length);
  return `${t("Own funds", "Eigenkapital")}: ${part in OWN_FUNDS_PARTS ? t(...OWN_FUNDS_PARTS[part][0]) : part}`;
}

function assignmentOf(code, earlier) {
  if (code === "" || code === IGNORE) return code || null;
  const sign = earlier?.negate && { negate: true };
  if (code.startsWith(OWN_FUNDS)) return { own_funds: code.slice(OWN_FUNDS.length), ...sign };
  const fields = code === TERM_DEPOSIT ? { kind: "deposit", on_demand: false } : { kind: code };
  return { ...fields, ...sign, ...(KINDS_WITH_DEBTOR.includes(fields.kind) && { counterparty: earlier?.counterparty }) };
}

const CODES = [
  "",
  IGNORE,
  ...Object.keys(KINDS).flatMap((kind) => (kind === "deposit" ? [kind, TERM_DEPOSIT] : [kind])),
  ...Object.keys(OWN_FUNDS_PARTS).map((part) => OWN_FUNDS + part),
];

export const assignmentName = (assignment) => [owedName(assignment) || nameOf(codeOf(assignment)), assignment?.counterparty].filter(Boolean).join(" · ");
export const lacksDebtor = (assignment) => KINDS_WITH_DEBTOR.includes(assignment?.kind) && !assignment.counterparty;

export function assignmentFields(number, assignment, assign, asksOwed) {
  const code = codeOf(assignment);
  const choices = [...new Set([...CODES, code])].map((each) => [each, nameOf(each)]);
  const debtor = {
    "aria-label": `${t("Debtor of", "Schuldner zu")} ${number}`,
    "aria-invalid": lacksDebtor(assignment) && "true",
    placeholder: t("Bank, issuer or debtor", "Bank, Emittent oder Schuldner"),
    list: "debtors",
    value: assignment?.counterparty ?? "",
    oninput: ({ target }) => assign({ ...assignment, counterparty: target.value || undefined }),
  };
  return h(
    "div",
    { class: "controls" },
    select(code, choices, (chosen) => assign(assignmentOf(chosen, assignment)), { "aria-label": `${t("Account", "Konto")} ${number}` }),
    (KINDS_WITH_DEBTOR.includes(assignment?.kind) || Boolean(assignment?.counterparty)) && h("input", debtor),
    asksOwed && owedFields(number, assignment, assign),
  );
}

export const debtorList = (ids) => h("datalist", { id: "debtors" }, [...new Set(ids)].filter(Boolean).map((value) => h("option", { value })));
