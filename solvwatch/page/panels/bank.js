// What only a bank's page shows.

import { amount, cited, isZero } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { badge, callout, card, figures, small, table } from "../lib/widgets.js";

const TESTS = {
  credit_and_operational: ["Credit and operational risk", "Adressrisiken und operationelles Risiko"],
  market: ["Market risk", "Marktrisiken"],
  overheads: ["Overheads", "Verwaltungskosten"],
  floor: ["Floor", "Untergrenze"],
};

export const isBank = (entity) => entity.status.data?.regime === "solvv";
export const testName = (name) => worded(TESTS, name);

export function repeal(entity) {
  const text = t(
    "The SolvV of 2006 was repealed on 1 January 2014. These figures serve to recompute and to compare, not to file.",
    "Die SolvV von 2006 ist am 1. Januar 2014 außer Kraft getreten. Diese Zahlen dienen der Nachberechnung und dem Vergleich, nicht der Meldung.",
  );
  return isBank(entity) && callout("plain", text);
}

function outcome({ shortfall, notifiable }, hasGaps) {
  if (Number(shortfall) > 0) {
    return notifiable ? badge("bad", t("Failed", "Verfehlt")) : badge("warn", t("Missed, no notice", "Verfehlt, keine Anzeige"));
  }
  return hasGaps ? badge("open", t("Not proven", "Nicht belegt")) : badge("good", t("Met", "Erfüllt"));
}

export function testsTable({ tests, gaps }) {
  const known = (value) => (gaps.length && isZero(value) ? null : value);
  const row = (test) => ({
    key: test.name,
    cells: [
      [testName(test.name), small(`SolvV ${cited(test.paragraph)}`)],
      outcome(test, gaps.length > 0),
      ...[known(test.required), test.available, known(test.shortfall)].map((value) => amount(value)),
    ],
  });
  const amounts = [t("Required", "Erforderlich"), t("Available", "Verfügbar"), t("Shortfall", "Fehlbetrag")];
  return tests.length > 0 && table([t("Test", "Prüfung"), "Status", ...amounts.map(figures)], tests.map(row));
}

export const capitalTests = (entity) => isBank(entity) && card(t("The tests", "Die Prüfungen"), testsTable(entity.status.data));
