import { Slip } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { t } from "../../lib/language.js";
import { change } from "../../lib/state.js";
import { card, choice, field, input } from "../../lib/widgets.js";
import { amountField, amountOf, asTyped, draftOf, savingForm } from "./editing.js";

const LAENDER = {
  BW: "Baden-Württemberg", BY: "Bayern", BE: "Berlin", BB: "Brandenburg", HB: "Bremen", HH: "Hamburg", HE: "Hessen",
  MV: "Mecklenburg-Vorpommern", NI: "Niedersachsen", NW: "Nordrhein-Westfalen", RP: "Rheinland-Pfalz", SL: "Saarland",
  SN: "Sachsen", ST: "Sachsen-Anhalt", SH: "Schleswig-Holstein", TH: "Thüringen",
};
const SPELLED_OUT = { ä: "ae", ö: "oe", ü: "ue", ß: "ss" };
const LONGEST_ID = 40;

// An id from a name, which none of `taken` has.
export function idFor(name, taken) {
  const plain = name.toLowerCase().replace(/[äöüß]/g, (letter) => SPELLED_OUT[letter]);
  const stem = plain.match(/[\p{L}\d]+/gu)?.join("-").slice(0, LONGEST_ID).replace(/-$/, "") ?? "id";
  let id = stem;
  for (let count = 2; taken.includes(id); count++) id = `${stem}-${count}`;
  return id;
}

// Without an `id`, it creates an institution beside those that are `known`.
export function institutionForm({ id, known, stated, next }) {
  const key = [id, "institution"];
  const draft = draftOf([...key, known], {
    name: stated?.name ?? "",
    address: stated?.address ?? "",
    calendar: stated?.calendar ?? "TARGET",
    ordered_requirement: asTyped(stated?.ordered_requirement),
  });
  const ordered = t("Requirement ordered by BaFin", "Angeordnete Anforderung");
  const read = () => {
    const name = draft.name.trim();
    if (!name) throw new Slip(t("The name is missing.", "Der Name fehlt."));
    const institution = {
      name,
      address: draft.address.trim() || null,
      calendar: draft.calendar,
      ordered_requirement: amountOf(draft.ordered_requirement, ordered, { isOptional: true }),
    };
    return [id ?? idFor(name, known), { institution }];
  };
  const calendars = [
    ["TARGET", t("Bank holidays (TARGET)", "Bankfeiertage (TARGET)")],
    ["DE", t("Germany's national holidays", "Bundesweite Feiertage")],
    ...Object.entries(LAENDER).map(([code, name]) => [`DE-${code}`, name]),
  ];
  const address = h("textarea", { name: "address", rows: 2, oninput: ({ target }) => change(draft, { address: target.value }) }, draft.address);
  return card(
    t("The institution", "Das Institut"),
    savingForm(
      key,
      read,
      next,
      h(
        "div",
        { class: "fields" },
        field("Name", input(draft, "name"), t("As it is to stand in letters", "Wie er in Schreiben stehen soll")),
        field(t("Holidays", "Feiertage"), choice(draft, "calendar", calendars)),
        id && amountField(draft, "ordered_requirement", ordered, { hint: t("Only with an order, KWG § 51a(2)", "Nur bei Anordnung der BaFin, § 51a Abs. 2 KWG") }),
        field(t("Address", "Anschrift"), address),
      ),
    ),
  );
}
