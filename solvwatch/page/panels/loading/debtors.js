// A debtor's sector and country decide its weight.

import { h } from "../../lib/dom.js";
import { t } from "../../lib/language.js";
import { SECTORS } from "../../lib/vocabulary.js";
import { actions, button, card, note, options, select, table } from "../../lib/widgets.js";
import { isComplete } from "./draft.js";

const POOL = "pool";
const codeOf = ({ sector, pool }) => (pool && sector === "natural_person" ? POOL : (sector ?? ""));
const sectors = () => [["", t("Not stated", "Nicht angegeben")], [POOL, t("Many private persons (tenants)", "Viele Privatpersonen (Mieter)")], ...options(SECTORS)];

export function debtorFields(debtor, state) {
  const choose = (code) => state({ sector: code === POOL ? "natural_person" : code, pool: code === POOL });
  const country = {
    "aria-label": `${t("Country of", "Land von")} ${debtor.id}`,
    "aria-invalid": Boolean(debtor.sector) && !isComplete(debtor) && "true",
    class: "country",
    maxlength: 2,
    value: debtor.country ?? "",
    oninput: ({ target }) => state({ country: target.value.toUpperCase() }),
  };
  const sector = select(codeOf(debtor), sectors(), choose, { "aria-label": `${t("Sector of", "Sektor von")} ${debtor.id}` });
  return h("div", { class: "controls" }, sector, h("input", country));
}

export function debtors(draft) {
  const { counterparties: confirmed } = draft.confirmed;
  const unknown = draft.shown.answer.unknown_counterparties.filter((each) => !each.suggested_only);
  const listed = [...Object.values(confirmed), ...unknown.filter((each) => !(each.id in confirmed))].sort((a, b) => a.id.localeCompare(b.id));
  if (!listed.length) return null;
  const isSuggested = (debtor) => !(debtor.id in confirmed) && isComplete(debtor);
  const accept = (chosen) => draft.confirm("counterparties", Object.fromEntries(chosen.map(({ id, sector, country, pool }) => [id, { id, sector, country, pool }])));
  const row = (debtor) => {
    const stated = confirmed[debtor.id] ?? { id: debtor.id, country: debtor.country };
    const name = `${sectors().find(([code]) => code === codeOf(debtor))?.[1]} · ${debtor.country}`;
    const fields = debtorFields(stated, (changes) => draft.confirm("counterparties", { [debtor.id]: { ...stated, ...changes } }));
    return { key: debtor.id, cells: [debtor.id, fields, isSuggested(debtor) && button(name, () => accept([debtor]))] };
  };
  const suggested = listed.filter(isSuggested);
  return card(
    t("New banks, issuers and debtors", "Neue Banken, Emittenten und Schuldner"),
    note(t("Without a sector a debtor weighs 100 %, and the result is incomplete.", "Ohne Sektor zählt ein Schuldner mit 100 %, und das Ergebnis ist unvollständig.")),
    table([t("Debtor", "Schuldner"), t("Sector and country", "Sektor und Land"), t("Suggestion", "Vorschlag")], listed.map(row), "accounts"),
    suggested.length > 0 && actions(button(t("Accept the suggested sectors", "Vorgeschlagene Sektoren annehmen"), () => accept(suggested), { isPrimary: true })),
  );
}
