// How old each kind of input is, and when it becomes too old. The forecast holds both.

import { h } from "../lib/dom.js";
import { counted, date, unknown } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { badge, callout, small, subjectName, table } from "../lib/widgets.js";

const INPUTS = {
  ledger: ["Ledger", "Buchhaltung"],
  own_funds: ["Own funds", "Eigenkapital"],
  operating_years: ["Operating years", "Geschäftsjahre"],
  valuations: ["Market values of derivatives", "Marktwerte der Derivate"],
  rates: ["Exchange rates", "Devisenkurse"],
  prices: ["Prices", "Preise"],
};
const DAY = 86400000;

function verdict(age, today) {
  const isReached = (day) => day != null && day <= today;
  if (age.newest == null) return badge("open", t("Missing", "Fehlt"));
  if (isReached(age.gap_from)) return badge("bad", t("Too old", "Zu alt"));
  if (isReached(age.warning_from)) return badge("warn", t("Renew", "Zu erneuern"));
  return badge("good", t("Current", "Aktuell"));
}

export function agesTable({ ages, date: today }) {
  const from = (day) => (day ? date(day) : "–");
  const old = (day) => counted(Math.max((Date.parse(today) - Date.parse(day)) / DAY, 0), t("day old", "Tag alt"), t("days old", "Tage alt"));
  const row = (age) => ({
    key: age.input,
    cells: [
      [worded(INPUTS, age.input), age.subject.includes(":") && small(t("Oldest: ", "Am ältesten: "), subjectName(age.subject))],
      age.newest ? [date(age.newest), small(old(age.newest))] : unknown(),
      verdict(age, today),
      from(age.warning_from),
      from(age.gap_from),
    ],
  });
  const columns = [t("Input", "Eingangsdaten"), t("As of", "Stand"), "Status", t("Warning from", "Hinweis ab"), t("Gap from", "Lücke ab")];
  return table(columns, ages.map(row), "ages");
}

// The inputs that turn into a gap within the forecast's days.
export function expiring({ ages, days, date: today }) {
  const soon = ages.filter((age) => age.gap_from > today && age.gap_from <= days.at(-1).date);
  const sentence = (age) => {
    const [input, day] = [worded(INPUTS, age.input), date(age.gap_from)];
    return h("p", {}, t(`${input}: too old from ${day}, unless newer figures arrive.`, `${input}: ohne neuere Zahlen ab ${day} zu alt.`));
  };
  return soon.length > 0 && callout("warn", soon.map(sentence));
}
