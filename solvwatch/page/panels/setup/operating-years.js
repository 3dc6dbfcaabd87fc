// The inputs of WuSolvV § 61, and the losses of KWG § 35(2) no. 4.

import { Slip } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { isZero, number, typedAmount, typedRate } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { change, remembered } from "../../lib/state.js";
import { button, card, field, input, note } from "../../lib/widgets.js";
import { amountField, amountOf, asTyped, draftOf, savingForm } from "./editing.js";

const QUARTER_ENDS = [["31 Mar", "31.03."], ["30 Jun", "30.06."], ["30 Sep", "30.09."], ["31 Dec", "31.12."]];
const LINES = [
  { stock: "savings_deposits", label: ["Savings deposits", "Spareinlagen"], interest: "savings_interest", paid: ["Interest on savings", "Zinsen für Spareinlagen"] },
  { stock: "bank_liabilities", label: ["Owed to banks", "Bankverbindlichkeiten"], interest: "bank_interest", paid: ["Interest to banks", "Zinsen an Banken"] },
];
const LOSS = ["Net loss", "Jahresfehlbetrag"];
const OPENING = ["Own funds at the start of the year", "Eigenkapital zu Jahresbeginn"];

const quarters = ({ stock, label }) => QUARTER_ENDS.map((end, place) => ({ name: `${stock}_${place}`, label: `${t(...label)} ${t(...end)}` }));
const cells = (line) => [...quarters(line), { name: line.interest, label: t(...line.paid), mayBeNegative: true }];
const CELL_NAMES = LINES.flatMap(cells).map((cell) => cell.name);
const owesBanksNothing = (draft) => quarters(LINES[1]).every(({ name }) => isZero(typedAmount(draft[name])));

function typedYear(stated) {
  const values = LINES.flatMap(({ stock, interest }) => [...(stated?.[stock] ?? QUARTER_ENDS.map(() => null)), stated?.[interest]]);
  const rate = stated?.funding_rate_pct == null ? "" : number(stated.funding_rate_pct);
  const loss = { net_loss: asTyped(stated?.net_loss), opening_own_funds: asTyped(stated?.opening_own_funds) };
  return { ...Object.fromEntries(CELL_NAMES.map((name, place) => [name, asTyped(values[place])])), funding_rate_pct: rate, ...loss };
}

function readLoss(year, draft) {
  const net_loss = amountOf(draft.net_loss, `${year}, ${t(...LOSS)}`, { isOptional: true });
  const reading = { isOptional: net_loss == null || isZero(net_loss), mayBeNegative: true };
  return { net_loss, opening_own_funds: amountOf(draft.opening_own_funds, `${year}, ${t(...OPENING)}`, reading) };
}

function readYear({ year, draft }) {
  const statement = { year, funding_rate_pct: null, ...readLoss(year, draft) };
  for (const line of LINES) {
    const amounts = cells(line).map(({ name, label, mayBeNegative }) => amountOf(draft[name], `${year}, ${label}`, { mayBeNegative }));
    Object.assign(statement, { [line.stock]: amounts.slice(0, -1), [line.interest]: amounts.at(-1) });
  }
  if (!owesBanksNothing(draft)) return statement;
  const rate = typedRate(draft.funding_rate_pct);
  if (rate == null) throw new Slip(`${year}: ${t("Give the funding rate like 2.75.", "Geben Sie den Finanzierungszins an, etwa 2,75.")}`);
  return { ...statement, funding_rate_pct: rate };
}

// Cells copied from a spreadsheet fill this field and those after it, into the following years.
const pasting = (places, start) => (event) => {
  const copied = event.clipboardData.getData("text").replace(/\r?\n$/, "").split(/\t|\r?\n/);
  if (copied.length < 2) return;
  event.preventDefault();
  places.slice(start, start + copied.length).forEach(([draft, name], place) => change(draft, { [name]: copied[place].trim() }));
};

function yearFields({ year, draft }, places) {
  const one = ({ name, label, mayBeNegative }) => {
    const start = places.findIndex((place) => place[0] === draft && place[1] === name);
    return amountField(draft, name, label, { mayBeNegative, onpaste: pasting(places, start) });
  };
  const rate = field(
    t("Funding rate in %", "Finanzierungszins in %"),
    input(draft, "funding_rate_pct", { inputmode: "decimal" }),
    t("What a bank loan would have cost", "Was ein Bankdarlehen gekostet hätte"),
  );
  return h(
    "fieldset",
    { key: year },
    h("legend", {}, year),
    LINES.map((line) => h("div", { class: "fields quarters" }, cells(line).map(one))),
    h(
      "div",
      { class: "fields" },
      owesBanksNothing(draft) && rate,
      amountField(draft, "net_loss", t(...LOSS), { hint: t("For the KWG's thresholds: 0 after a profit, no minus", "Für die Schwellen des KWG: 0 bei Gewinn, ohne Minus") }),
      amountField(draft, "opening_own_funds", t(...OPENING), { mayBeNegative: true, hint: t("Only with a net loss", "Nur bei einem Jahresfehlbetrag") }),
    ),
  );
}

export function operatingYearsForm({ id, stated, needed, next }) {
  const key = [id, "years"];
  const shown = remembered(key, { earlier: 0 });
  const first = needed[0] - shown.earlier;
  const numbers = new Set([...Array.from({ length: needed.at(-1) - first + 1 }, (_, place) => first + place), ...stated.map((each) => each.year)]);
  const years = [...numbers].filter((year) => year >= first).sort().map((year) => {
    const stored = typedYear(stated.find((each) => each.year === year));
    const draft = draftOf([...key, year], stored);
    return { year, draft, isChanged: JSON.stringify(draft) !== JSON.stringify(stored) };
  });
  const places = years.flatMap(({ draft }) => CELL_NAMES.map((name) => [draft, name]));
  const read = () => {
    const changed = years.filter((each) => each.isChanged);
    if (!changed.length && !stated.length) throw new Slip(t("Fill in at least one year.", "Füllen Sie mindestens ein Jahr aus."));
    return [id, { operating_years: changed.map(readYear) }];
  };
  return card(
    t("The last three operating years", "Die letzten drei Geschäftsjahre"),
    note(
      t(
        "For operational risk: the balances at each quarter end, and the year's interest expense, in euros. You can paste several cells from Excel at once.",
        "Für das operationelle Risiko: die Bestände zu jedem Quartalsende und der Zinsaufwand des Jahres, in Euro. Sie können mehrere Zellen aus Excel auf einmal einfügen.",
      ),
    ),
    savingForm(
      key,
      read,
      next,
      years.map((each) => yearFields(each, places)),
      button(t(`Show ${first - 1} too`, `Auch ${first - 1} zeigen`), () => change(shown, { earlier: shown.earlier + 1 })),
    ),
  );
}
