// How a liability's account is owed, and when it is due. Only the liquidity ratio asks.

import { t, worded } from "../../lib/language.js";
import { options, select } from "../../lib/widgets.js";

export const OWED_AS = {
  savings_deposit: ["Savings deposits", "Spareinlagen"],
  bank: ["Owed to banks", "Gegenüber Kreditinstituten"],
  customer: ["Owed to customers, Sparbriefe", "Gegenüber Kunden, Sparbriefe"],
  other: ["Other liabilities", "Sonstige Verbindlichkeiten"],
  none: ["No payment falls due", "Keine Zahlung fällig"],
  securitised: ["Securitised", "Verbrieft"],
  subordinated: ["Subordinated", "Nachrangig"],
  participation_right: ["Participation rights", "Genussrechtskapital"],
  central_bank: ["Owed to a central bank", "Gegenüber einer Zentralbank"],
};
// As days of notice, each of which ends in its band on any day of the year.
const TERMS = {
  daily: ["Due daily", "Täglich fällig"],
  28: ["Within a month", "Bis zu einem Monat"],
  89: ["In one to three months", "Über einem bis zu drei Monaten"],
  181: ["In three to six months", "Über drei bis zu sechs Monaten"],
  365: ["In six to twelve months", "Über sechs bis zu zwölf Monaten"],
  730: ["After more than a year", "Nach mehr als einem Jahr"],
};
const WITHOUT_TERM = [undefined, "savings_deposit", "none"];

const termOf = ({ on_demand: isDaily, notice_days: days }) => (isDaily ? "daily" : String(days ?? ""));
const termName = (term) => (term in TERMS ? t(...TERMS[term]) : t(`${term} days' notice`, `${term} Tage Kündigungsfrist`));

export const owedName = (assignment) => assignment?.owed_as && [worded(OWED_AS, assignment.owed_as), termOf(assignment) && termName(termOf(assignment))].filter(Boolean).join(", ");

export function owedFields(number, assignment, assign) {
  if (assignment?.kind !== "liability") return null;
  const { on_demand: _, notice_days: __, ...termless } = assignment;
  const owe = (how) => assign({ ...(WITHOUT_TERM.includes(how || undefined) ? termless : assignment), owed_as: how || undefined });
  const fallDue = (term) => assign({ ...termless, ...(term === "daily" ? { on_demand: true } : term && { notice_days: Number(term) }) });
  const [how, when] = [t("Owed as", "Geschuldet als"), t("Due", "Fälligkeit")];
  const term = termOf(assignment);
  const terms = [...new Set(["daily", ...Object.keys(TERMS), term])].filter(Boolean).map((each) => [each, termName(each)]);
  return [
    select(assignment.owed_as ?? "", [["", `${how} …`], ...options(OWED_AS)], owe, { "aria-label": `${how} ${number}`, "aria-invalid": !assignment.owed_as && "true" }),
    !WITHOUT_TERM.includes(assignment.owed_as) && select(term, [["", t("Due as its list says", "Fälligkeit laut Liste")], ...terms], fallDue, { "aria-label": `${when} ${number}` }),
  ];
}
