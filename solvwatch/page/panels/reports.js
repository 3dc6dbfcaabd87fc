import { h } from "../lib/dom.js";
import { date } from "../lib/format.js";
import { t } from "../lib/language.js";
import { regimeOf } from "../lib/regime.js";
import { remembered } from "../lib/state.js";
import { actions, callout, card, choice, download, field, input, loaded, note } from "../lib/widgets.js";
import { yearlyReports } from "./yearly.js";

const FORMATS = { xlsx: "Excel", pdf: "PDF", csv: "CSV" };

export const provisional = () =>
  callout("open", t("This close has gaps, so its form is marked as provisional.", "Dieser Abschluss hat Lücken, daher ist sein Meldebogen als vorläufig gekennzeichnet."));

export function reportLinks(entity, { date: day, revision }, form) {
  const link = ([format, name]) => download(entity.path(`closes/${day}/report.${format}`, { form, revision }), name);
  return actions(Object.entries(FORMATS).map(link));
}

export function reports(entity) {
  const state = remembered([entity.id, "reports"], { date: "", from: "", to: "" });
  const forms = (closes) => {
    if (!closes.length) return note(t("A report needs a sealed day; there is none yet.", "Ein Bericht braucht einen Tagesabschluss; noch gibt es keinen."));
    const days = closes.map((close) => [close.date, `${date(close.date)}, Revision ${close.revision}`]).reverse();
    const chosen = closes.find((close) => close.date === state.date) ?? closes.at(-1);
    return [h("div", { class: "fields" }, field(t("Close", "Abschluss"), choice(state, "date", days))), chosen.gaps.length > 0 && provisional(), reportLinks(entity, chosen)];
  };
  const regime = regimeOf(entity.status.data);
  return [
    card(t(...regime.reportTitle), regime.reportNote(), loaded(entity.closes(), forms)),
    yearlyReports(entity),
    card(
      t("Records for an authority or auditor", "Unterlagen für Aufsicht oder Prüfer"),
      note(t("Reports, market data and calculations. Without dates, all days.", "Meldebögen, Marktdaten und Berechnungen. Ohne Datum alle Tage.")),
      h("div", { class: "fields" }, field(t("From", "Von"), input(state, "from", { type: "date" })), field(t("To", "Bis"), input(state, "to", { type: "date" }))),
      actions(download(entity.path("export.zip", { from: state.from, to: state.to }), t("Download as ZIP", "Als ZIP herunterladen"))),
    ),
  ];
}
