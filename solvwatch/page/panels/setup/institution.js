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
const FOR_LETTERS = {
  register_entry: { title: ["Register entry", "Registereintrag"], hint: ["Court and number", "Gericht und Nummer"] },
  institution_number: { title: ["Institution's number", "Institutsnummer"], hint: ["As the authorities know it", "Wie bei der Aufsicht geführt"] },
  contact: { title: ["Contact", "Ansprechperson"], hint: ["With telephone or mail", "Mit Telefon oder E-Mail"] },
  preparer: { title: ["Preparer", "Sachbearbeitung"], hint: ["For form EUEBW", "Für den Meldebogen EUEBW"] },
  bafin_address: { title: ["BaFin's address", "Adresse der BaFin"], hint: ["Without the authority's name", "Ohne den Namen der Behörde"], rows: 2 },
  bundesbank_address: {
    title: ["The Bundesbank's address", "Adresse der Bundesbank"],
    hint: ["Begin with the Hauptverwaltung that is competent for you", "Beginnen Sie mit Ihrer zuständigen Hauptverwaltung"],
    rows: 3,
  },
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

const forLetters = (valueOf) => Object.fromEntries(Object.keys(FOR_LETTERS).map((name) => [name, valueOf(name)]));

const lines = (draft, name, rows) =>
  h("textarea", { name, class: "prose", rows, oninput: ({ target }) => change(draft, { [name]: target.value }) }, draft[name]);

function letterFields(draft) {
  const shown = ([name, { title, hint, rows }]) => field(t(...title), rows ? lines(draft, name, rows) : input(draft, name), t(...hint));
  const legend = h("legend", {}, t("For the letters", "Für die Schreiben"));
  return h("fieldset", {}, legend, h("div", { class: "fields" }, Object.entries(FOR_LETTERS).map(shown)));
}

// Without an `id`, it creates an institution beside those that are `known`.
export function institutionForm({ id, known, stated, next }) {
  const key = [id, "institution"];
  const draft = draftOf([...key, known], {
    name: stated?.name ?? "",
    address: stated?.address ?? "",
    calendar: stated?.calendar ?? "TARGET",
    ordered_requirement: asTyped(stated?.ordered_requirement),
    initial_capital_floor: asTyped(stated?.initial_capital_floor),
    ...forLetters((name) => stated?.[name] ?? ""),
  });
  const ordered = t("Requirement ordered by BaFin", "Angeordnete Anforderung");
  const floor = t("Initial capital on 31 December 2013", "Anfangskapital am 31.12.2013");
  const read = () => {
    const name = draft.name.trim();
    if (!name) throw new Slip(t("The name is missing.", "Der Name fehlt."));
    const institution = {
      name,
      address: draft.address.trim() || null,
      calendar: draft.calendar,
      ordered_requirement: amountOf(draft.ordered_requirement, ordered, { isOptional: true }),
      initial_capital_floor: amountOf(draft.initial_capital_floor, floor, { isOptional: true }),
      ...forLetters((name) => draft[name].trim() || null),
    };
    return [id ?? idFor(name, known), { institution }];
  };
  const calendars = [
    ["TARGET", t("Bank holidays (TARGET)", "Bankfeiertage (TARGET)")],
    ["DE", t("Germany's national holidays", "Bundesweite Feiertage")],
    ...Object.entries(LAENDER).map(([code, name]) => [`DE-${code}`, name]),
  ];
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
        amountField(draft, "initial_capital_floor", floor, { hint: t("Only if below EUR 5 million, KWG § 64r(19)", "Nur wenn unter 5 Mio. Euro, § 64r Abs. 19 KWG") }),
        field(t("Address", "Anschrift"), lines(draft, "address", 2)),
      ),
      letterFields(draft),
    ),
  );
}
