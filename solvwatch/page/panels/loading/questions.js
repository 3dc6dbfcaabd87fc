// What only the user can decide about a file.

import { OFTEN, path, watch } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { amount, difference, isZero, signed } from "../../lib/format.js";
import { t, worded } from "../../lib/language.js";
import { kindName } from "../../lib/vocabulary.js";
import { callout, card, field, select } from "../../lib/widgets.js";
import { assignmentName } from "./assignment.js";
import { OWED_AS } from "./owed.js";

const ASKING = {
  balance_column: ["Which column holds the closing balance?", "Welche Spalte enthält den Schlusssaldo?"],
  account_column: ["Which column holds the account number?", "Welche Spalte enthält die Kontonummer?"],
  positive: ["Which side has no minus?", "Welche Seite steht ohne Minuszeichen?"],
  kind: ["What does the list hold?", "Was enthält die Liste?"],
  annuity: ["What does the column Annuität hold?", "Was steht in der Spalte Annuität?"],
  other_lenders: ["How are the loans owed whose lender's name shows no bank?", "Wozu zählen Darlehen, deren Geber dem Namen nach keine Bank ist?"],
};
const SIDES = { debit: ["Debit", "Soll"], credit: ["Credit", "Haben"] };
const ANNUITIES = { per_year: ["The year's sum, paid in parts", "Die Jahressumme, in Teilen gezahlt"], per_payment: ["One payment", "Eine einzelne Rate"] };
const CHOICE_NAMES = {
  positive: (side) => worded(SIDES, side),
  kind: kindName,
  annuity: (choice) => worded(ANNUITIES, choice),
  other_lenders: (choice) => worded(OWED_AS, choice),
};
const DEBT_LISTS = ["loans_taken", "savings_bonds"];

const answerTo = (draft, setting) => draft.confirmed.answers[setting] ?? draft.shown.answer.answers[setting] ?? "";

function asking(draft, setting, label, choices, none) {
  const answer = answerTo(draft, setting);
  const offered = [["", none], ...choices, ...(answer && !choices.some(([value]) => value === answer) ? [[answer, CHOICE_NAMES[setting]?.(answer) ?? answer]] : [])];
  return field(label, select(answer, offered, (choice) => draft.confirm("answers", { [setting]: choice }), { name: setting }));
}

// An answered question stays in view, so that a slip can be taken back.
function readersQuestions(draft) {
  const { questions: open, answers } = draft.shown.answer;
  const settings = new Set([...open.map((each) => each.setting), ...Object.keys(answers).filter((setting) => setting in ASKING)]);
  return [...settings].map((setting) => {
    const choices = open.find((each) => each.setting === setting)?.choices ?? [];
    const named = choices.map((choice) => [choice, CHOICE_NAMES[setting]?.(choice) ?? choice]);
    return asking(draft, setting, worded(ASKING, setting), named, choices.length ? t("Please choose", "Bitte wählen") : t("Ask again", "Erneut fragen"));
  });
}

function detailing(draft) {
  const { entity, details, debts, list_form: form } = draft.shown.answer;
  const kept = watch(path(entity, "mappings/ledger"), OFTEN).data?.accounts ?? {};
  const isOwed = DEBT_LISTS.includes(form) && answerTo(draft, "kind") !== "deposit";
  const choices = isOwed
    ? debts.map((id) => [id, kept[id]])
    : Object.entries(kept).filter(([, entry]) => entry.counterparty || entry.kind === "fund_share" || entry.kind === "equity");
  if (!choices.length && !answerTo(draft, "details")) return null;
  const label = t("Which ledger account does the list detail?", "Welches Konto schlüsselt die Liste auf?");
  const question = asking(draft, "details", label, choices.map(([key, entry]) => [key, entry ? `${key} ${assignmentName(entry)}` : key]), t("None", "Keines"));
  if (!details) return [question, !answerTo(draft, "details") && callout("warn", t("If the trial balance holds these amounts too, choose their account, or they count twice.", "Stehen diese Beträge auch in der Saldenliste, wählen Sie deren Konto. Sonst zählen sie doppelt."))];
  const apart = difference(details.list_total, details.ledger_balance);
  const [list, ledger] = [details.list_total, details.ledger_balance].map((each) => amount(each));
  return [question, callout(isZero(apart) ? "good" : "warn", t(`List ${list}, account ${ledger}, difference ${signed(apart)}.`, `Liste ${list}, Konto ${ledger}, Differenz ${signed(apart)}.`))];
}

function adoption(draft) {
  const oninput = ({ target }) => draft.confirm("answers", { adopted: target.value });
  const label = t("Date of the last adopted balance sheet", "Stichtag der letzten festgestellten Bilanz");
  return field(label, h("input", { type: "date", name: "adopted", value: answerTo(draft, "adopted"), oninput }), t("Reserves count only as adopted", "Rücklagen zählen nur wie festgestellt"));
}

export const lacksDate = ({ faults }) => faults.some((fault) => fault.code === "no_time");

function dating(draft) {
  const { day } = draft.confirmed.dating;
  if (draft.options.at || !(day != null || lacksDate(draft.shown.answer))) return null;
  const oninput = ({ target }) => draft.confirm("dating", { day: target.value });
  return field(t("Of which day are the figures?", "Zu welchem Stichtag gelten die Zahlen?"), h("input", { type: "date", name: "day", value: day ?? "", oninput }));
}

export function questions(draft) {
  const { list_form: form, entity, accounts } = draft.shown.answer;
  const asked = [dating(draft), ...readersQuestions(draft), form && entity && detailing(draft), accounts.some((each) => each.assignment?.own_funds) && adoption(draft)];
  return asked.some(Boolean) && card(t("Questions about the file", "Fragen zur Datei"), h("div", { class: "fields questions" }, asked));
}
