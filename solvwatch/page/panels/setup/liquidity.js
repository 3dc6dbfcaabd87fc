// The switch for liquidity, and the rents that count among its means.

import { Slip } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { number, typedRate } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { card, checkbox, field, input, note, paged, small } from "../../lib/widgets.js";
import { amountField, amountOf, asTyped, draftOf, savingForm } from "./editing.js";

const RENT_ID = "Mieten"; // as for a table that names none
const RENTS_PER_PAGE = 5;

function switchForm(id, stated) {
  const key = [id, "liquidity"];
  const draft = draftOf(key, { liquidity: Boolean(stated.liquidity), liquidity_warning: stated.liquidity_warning ? number(stated.liquidity_warning) : "" });
  const level = t("Warning level", "Warnschwelle");
  const read = () => {
    const typed = draft.liquidity_warning.trim();
    const warning = typed && !typed.includes("%") ? typedRate(typed) : null;
    if (typed && !warning) throw new Slip(`${level}: ${t("write a ratio like 1.2.", "Schreiben Sie eine Kennzahl wie 1,2.")}`);
    return [id, { institution: { liquidity: draft.liquidity || null, liquidity_warning: warning } }];
  };
  const next = t(
    "Then load the trial balance again to say how each debt is owed, and the lists of loans and Sparbriefe.",
    "Laden Sie danach die Saldenliste erneut, um die Verbindlichkeiten einzuordnen, sowie die Listen der Darlehen und Sparbriefe.",
  );
  return card(
    t("Liquidity", "Liquidität"),
    savingForm(
      key,
      read,
      null,
      checkbox(draft, "liquidity", t("Watch liquidity and the thresholds of the KWG", "Liquidität und Schwellen des KWG überwachen")),
      draft.liquidity && [
        h("div", { class: "fields" }, field(level, input(draft, "liquidity_warning", { inputmode: "decimal" }), t("A ratio below it warns; 1 if empty", "Darunter warnt der Monitor; leer heißt 1"))),
        note(next),
      ],
    ),
  );
}

// Early enough for the ledger of the last month's end.
function lastMonth(today, day) {
  const [year, month] = today.split("-").map(Number);
  return new Date(Date.UTC(year, month - 2, day)).toISOString().slice(0, 10);
}

function rentForm(id, today, stated) {
  const key = [id, "rent", stated.id];
  const draft = draftOf(key, {
    amount: asTyped(stated.amount),
    next_date: stated.next_date ?? lastMonth(today, 3),
    end_date: stated.end_date ?? "",
    as_of: stated.as_of ?? lastMonth(today, 1),
  });
  const label = t("Monthly rent", "Monatsmiete");
  const read = () => {
    if (!draft.next_date || !draft.as_of) throw new Slip(t("A date is missing.", "Ein Datum fehlt."));
    return [id, { rents: [{ ...draft, id: stated.id, amount: amountOf(draft.amount, label), end_date: draft.end_date || null }] }];
  };
  const day = (name, title, hint) => field(title, input(draft, name, { type: "date" }), hint);
  const fields = [
    amountField(draft, "amount", label, { hint: small(stated.id) }),
    day("next_date", t("First due on", "Erstmals fällig am"), t("Then on this day of each month", "Danach jeden Monat an diesem Tag")),
    day("end_date", t("Last due on", "Letztmals fällig am"), t("Usually empty", "Meist leer")),
    day("as_of", t("Counts from", "Gilt ab"), t("The same date corrects; a later one changes", "Dasselbe Datum berichtigt, ein späteres ändert")),
  ];
  return h("div", { key: stated.id }, savingForm(key, read, null, h("div", { class: "fields" }, fields)));
}

export function liquidityForms({ id, today, setup: { institution, rents } }) {
  if (!institution) return null;
  const forms = (page) => page.map((rent) => rentForm(id, today, rent));
  return [
    switchForm(id, institution),
    Boolean(institution.liquidity) && card(t("Rents", "Mieten"), paged([id, "rents"], rents.length ? rents : [{ id: RENT_ID }], forms, RENTS_PER_PAGE)),
  ];
}
