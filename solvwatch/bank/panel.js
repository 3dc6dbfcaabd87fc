// What only a bank's page shows. It is served from the page's folder regimes/.

import { amount, cited, isZero } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { badge, callout, card, figures, note, small, table } from "../lib/widgets.js";

export const TESTS = {
  credit_and_operational: ["Credit and operational risk", "Adressrisiken und operationelles Risiko"],
  market: ["Market risk", "Marktrisiken"],
  overheads: ["Overheads", "Verwaltungskosten"],
  floor: ["Floor", "Untergrenze"],
};

export const formTitle = ["The rows of the result", "Die Zeilen des Ergebnisses"];
export const reportTitle = ["The summary of § 6", "Die Übersicht nach § 6"];
export const hasGuidedSetup = false;

const INCOME = ["Load the income of the last three years (type income_year), or the model's amount.", "Laden Sie die Erträge der letzten drei Jahre (Typ income_year) oder den Betrag des Modells."];
export const remedies = {
  regime: ["Nothing. Do not file these figures.", "Nichts. Reichen Sie diese Zahlen nicht ein."],
  irb_coverage: ["Check the coverage after your exemptions.", "Prüfen Sie den Abdeckungsgrad nach Ihren Ausnahmen."],
  floor: ["Check own funds and their floor_basis (type own_funds).", "Prüfen Sie die Eigenmittel und ihre floor_basis (Typ own_funds)."],
  operational_risk: INCOME,
  operating_year: INCOME,
  own_funds: ["Load paid-in capital, reserves and tiers (type own_funds).", "Laden Sie Kapital, Rücklagen und Kapitalklassen (Typ own_funds)."],
};

export const reportNote = () =>
  note(
    t(
      "The reporting dates are the quarter ends. The Excel file also holds the disclosure tables of §§ 324 to 336.",
      "Meldestichtage sind die Quartalsenden. Die Excel-Datei enthält auch die Offenlegungstabellen der §§ 324 bis 336.",
    ),
  );

export function banner() {
  const text = t(
    "The SolvV of 2006 was repealed on 1 January 2014. These figures serve to recompute and to compare, not to file.",
    "Die SolvV von 2006 ist am 1. Januar 2014 außer Kraft getreten. Diese Zahlen dienen der Nachberechnung und dem Vergleich, nicht der Meldung.",
  );
  return callout("plain", text);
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
      [worded(TESTS, test.name), small(`SolvV ${cited(test.paragraph)}`)],
      outcome(test, gaps.length > 0),
      ...[known(test.required), test.available, known(test.shortfall)].map((value) => amount(value)),
    ],
  });
  const amounts = [t("Required", "Erforderlich"), t("Available", "Verfügbar"), t("Shortfall", "Fehlbetrag")];
  return tests.length > 0 && table([t("Test", "Prüfung"), "Status", ...amounts.map(figures)], tests.map(row));
}

export const overview = (entity) => card(t("The tests", "Die Prüfungen"), testsTable(entity.status.data));
