// What a load does that must not be overlooked. A grave flag must be ticked off before the load is applied.

import { h } from "../../lib/dom.js";
import { amount, date, number, signed } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { callout } from "../../lib/widgets.js";

const fromTo = ({ before, after, currency }) => {
  const [old, now] = [before, after].map((each) => amount(each ?? "0.00", currency));
  return t(`from ${old} to ${now}`, `von ${old} auf ${now}`);
};

const GRAVE = {
  causes_breach: (v) => t(`This load causes a breach: ${amount(v.shortfall)} short on ${date(v.date)}.`, `Dieser Import führt zu einer Unterschreitung: Am ${date(v.date)} fehlen ${amount(v.shortfall)}.`),
  ends_breach: (v) => t(`This load ends the breach of ${amount(v.shortfall)} on ${date(v.date)}.`, `Dieser Import beendet die Unterschreitung von ${amount(v.shortfall)} am ${date(v.date)}.`),
  causes_illiquidity: (v) => t(`With this load the liquidity ratio is below 1: ${amount(v.shortfall)} short on ${date(v.date)}.`, `Mit diesem Import liegt die Liquiditätskennzahl unter 1: Am ${date(v.date)} fehlen ${amount(v.shortfall)}.`),
  debts_left_out: (v) => t(`The liquidity ratio lacks these accounts, which seem to be debts: ${v.accounts}. Say how each is owed.`, `In der Liquiditätskennzahl fehlen diese Konten, die wohl Verbindlichkeiten sind: ${v.accounts}. Wählen Sie jeweils „Geschuldet als“.`),
  outsized_change: (v) => `${[v.id, v.name].filter(Boolean).join(" ")} ${t("changes by", "ändert sich um")} ${signed(v.change)}, ${fromTo(v)}.`,
  outsized_total: (v) => `${t("All assets together change by", "Die Aktiva insgesamt ändern sich um")} ${signed(v.change)}, ${fromTo(v)}.`,
  own_funds_change: (v) => `${t("Own funds change", "Das Eigenkapital ändert sich")} ${fromTo(v)}.`,
  future_date: (v) => t(`The date ${date(v.date)} lies in the future.`, `Der Stichtag ${date(v.date)} liegt in der Zukunft.`),
  older_than_book: (v) => t(`The figures are of ${date(v.date)}. Those of ${date(v.latest)} go on counting.`, `Die Zahlen sind vom ${date(v.date)}. Die vom ${date(v.latest)} gelten weiter.`),
};
const NOTABLE = {
  stays_in_breach: (v) => t(`The breach remains: ${amount(v.shortfall)} short on ${date(v.date)}.`, `Die Unterschreitung bleibt: Am ${date(v.date)} fehlen ${amount(v.shortfall)}.`),
  restates_closes: (v) => t(`Sealed days that are restated: ${number(v.count)}, from ${date(v.first)} to ${date(v.last)}.`, `Festgeschriebene Tage, die berichtigt werden: ${number(v.count)}, vom ${date(v.first)} bis ${date(v.last)}.`),
  own_funds_dated_later: (v) => t(`Own funds count only from ${date(v.as_of)}, so ${date(v.date)} has no ratio. Date them earlier under Set-up.`, `Das Eigenkapital gilt erst ab ${date(v.as_of)}; für den ${date(v.date)} gibt es keine Quote. Datieren Sie es unter „Stammdaten“ früher.`),
  incomplete: (v) => t(`Inputs are missing for ${date(v.date)}, so the result is provisional.`, `Für den ${date(v.date)} fehlen Angaben, daher ist das Ergebnis vorläufig.`),
};

export const isGrave = (flag) => flag.code in GRAVE;

export const flagCallout = ({ code, values }) =>
  code in GRAVE ? callout("bad", h("strong", {}, GRAVE[code](values))) : callout("warn", NOTABLE[code]?.(values) ?? code);
