import { Slip } from "../../lib/api.js";
import { yearOf } from "../../lib/days.js";
import { h } from "../../lib/dom.js";
import { isZero } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { card, field, input, note } from "../../lib/widgets.js";
import { amountField, amountOf, asTyped, draftOf, savingForm } from "./editing.js";

// KWG § 51a(6) to (9). Each part has its label and, where it needs one, a hint.
const REQUIRED = {
  member_capital: [["Members' capital", "Geschäftsguthaben"], ["All of it, with that of departing members", "Alle, auch die ausscheidender Mitglieder"]],
  reserves: [["Reserves", "Rücklagen"], ["As last adopted, without taxable ones", "Wie zuletzt festgestellt, ohne unversteuerte"]],
};
const ADDED = {
  taxable_reserves: [["Taxable reserves", "Unversteuerte Rücklagen"], ["In full; 45 % count", "In voller Höhe; 45 % zählen"]],
  allocated_profit: [["Allocated profit", "Zugewiesener Bilanzgewinn"], ["As far as the allocation is resolved", "Soweit die Zuweisung beschlossen ist"]],
  interim_profit: [["Interim profit", "Zwischengewinn"], ["Only after the auditor's review", "Nur nach prüferischer Durchsicht"]],
};
const DEDUCTED = {
  departing_members: [["Departing members' claims", "Guthaben ausscheidender Mitglieder"]],
  intangibles: [["Intangible assets", "Immaterielles Vermögen"]],
  balance_sheet_loss: [["Balance sheet loss", "Bilanzverlust"]],
  interim_loss: [["Interim loss", "Zwischenverlust"]],
  correction: [["Correction set by BaFin", "Korrekturposten der BaFin"]],
};
export const OWN_FUNDS_PARTS = { ...REQUIRED, ...ADDED, ...DEDUCTED };

export function ownFundsForm({ id, stated, today, next }) {
  const key = [id, "own funds"];
  const typed = (name) => (isZero(stated?.[name]) && !(name in REQUIRED) ? "" : asTyped(stated?.[name]));
  const draft = draftOf(key, {
    as_of: stated?.as_of ?? `${yearOf(today) - 1}-12-31`,
    ...Object.fromEntries(Object.keys(OWN_FUNDS_PARTS).map((name) => [name, typed(name)])),
  });
  const read = () => {
    if (!draft.as_of || draft.as_of > today) throw new Slip(t("Give a date that is not in the future.", "Geben Sie ein Datum an, das nicht in der Zukunft liegt."));
    const part = ([name, [label]]) => [name, amountOf(draft[name], t(...label), { isOptional: !(name in REQUIRED) })];
    return [id, { own_funds: { as_of: draft.as_of, ...Object.fromEntries(Object.entries(OWN_FUNDS_PARTS).map(part)) } }];
  };
  const fields = (parts) => Object.entries(parts).map(([name, [label, hint]]) => amountField(draft, name, t(...label), { hint: hint && t(...hint) }));
  const dating = stated
    ? t(
        "Keep the date to correct a slip: sealed days since then are restated. For new figures give their own date.",
        "Gleiches Datum: Sie berichtigen die Angabe, auch für festgeschriebene Tage. Für neue Zahlen geben Sie deren Datum an.",
      )
    : t("Days before it have no ratio.", "Für Tage davor gibt es keine Quote.");
  return card(
    t("Own funds", "Eigenkapital"),
    note(t("In euros, from the last adopted balance sheet. Leave empty what does not apply.", "In Euro, aus der letzten festgestellten Bilanz. Was nicht zutrifft, bleibt leer.")),
    savingForm(
      key,
      read,
      next,
      h("div", { class: "fields" }, fields(REQUIRED), field(t("Valid from", "Gültig ab"), input(draft, "as_of", { type: "date", max: today }), dating)),
      h("h3", {}, t("Additions", "Hinzurechnungen")),
      h("div", { class: "fields" }, fields(ADDED)),
      h("h3", {}, t("Deductions, without a minus", "Abzüge, ohne Minuszeichen")),
      h("div", { class: "fields" }, fields(DEDUCTED)),
    ),
  );
}
