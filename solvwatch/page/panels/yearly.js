// The yearly report of PrüfbV § 22, for each year that has a sealed day.

import { t } from "../lib/language.js";
import { actions, card, download, note } from "../lib/widgets.js";

export function yearlyReports(entity) {
  const closes = (entity.closes().data ?? []).filter((close) => close.regime === "wusolvv");
  const years = [...new Set(closes.map((close) => close.date.slice(0, 4)))].reverse();
  const link = (year) => download(entity.path(`years/${year}/report.pdf`), t(`Yearly report ${year}`, `Jahresbericht ${year}`));
  return (
    years.length > 0 &&
    card(
      t("For the board and the auditor", "Für Vorstand und Prüfer"),
      note(t("The ratios through the year, breaches, notices and restatements, as a German PDF (PrüfbV § 22).", "Kennzahlen im Jahresverlauf, Unterschreitungen, Anzeigen und Berichtigungen als PDF (§ 22 PrüfbV).")),
      actions(years.map(link)),
    )
  );
}
