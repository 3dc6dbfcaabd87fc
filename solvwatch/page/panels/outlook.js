import { chart } from "../lib/chart.js";
import { h } from "../lib/dom.js";
import { ratioOf } from "../lib/entity.js";
import { amount, date } from "../lib/format.js";
import { t } from "../lib/language.js";
import { callout, card, figures, loaded, message, note, opener, statusBadge, subjectName, table } from "../lib/widgets.js";
import { expiring } from "./ages.js";

const CLOSES_SHOWN = 90;

function verdict({ days, first_breach: breach }) {
  if (breach) {
    const [day, shortfall] = [date(breach.date), amount(breach.shortfall)];
    const cause = (each) => h("li", {}, `${subjectName(each.subject)}: `, message(each.reason), ` (${amount(each.amount)})`);
    const text = t(
      `With no further events: a breach on ${day}, ${shortfall} short.`,
      `Ohne weitere Ereignisse: Unterschreitung am ${day}, es fehlen ${shortfall}.`,
    );
    return callout("bad", h("strong", {}, text), h("ul", {}, breach.causes.map(cause)));
  }
  const unproven = days.findIndex((day) => day.status === "incomplete");
  if (unproven > 0) {
    const last = date(days[unproven - 1].date);
    return callout("open", t(`With no further events, no breach up to ${last}. Later days lack inputs.`, `Ohne weitere Ereignisse keine Unterschreitung bis ${last}. Für spätere Tage fehlen Angaben.`));
  }
  if (unproven === 0) {
    return callout("open", t("While inputs are missing, a breach cannot be ruled out.", "Solange Angaben fehlen, ist eine Unterschreitung nicht auszuschließen."));
  }
  const last = date(days.at(-1).date);
  return callout("good", t(`With no further events, no breach up to ${last}.`, `Ohne weitere Ereignisse keine Unterschreitung bis ${last}.`));
}

function asTable(past, now, ahead) {
  const row = (source) => (day) => ({
    cells: [date(day.date), source, statusBadge(day.status), ratioOf(day), amount(day.surplus)],
  });
  return table(
    [t("Date", "Datum"), t("Source", "Quelle"), "Status", figures(t("Ratio", "Quote")), figures(t("Surplus", "Überschuss"))],
    [...past.map(row(t("Close", "Abschluss"))), row(t("Now", "Jetzt"))(now), ...ahead.map(row(t("Forecast", "Vorschau")))],
  );
}

export function outlook(entity) {
  const [closes, forecast] = [entity.closes(), entity.watch("forecast")];
  const { control, isOpen } = opener([entity.id, "chart"], t("Show as a table", "Als Tabelle zeigen"));
  const show = (now) => {
    const past = closes.data.slice(-CLOSES_SHOWN);
    const ahead = forecast.data?.days ?? [];
    const hasRatio = [...past, now, ...ahead].some((day) => day.ratio_pct != null);
    return [
      loaded(forecast, (found) => [verdict(found), expiring(found)]),
      hasRatio ? chart(past, now, ahead) : note(t("There is no ratio to draw yet.", "Es gibt noch keine Quote.")),
      control,
      isOpen && asTable(past, now, ahead),
    ];
  };
  return card(t("Closes and forecast", "Verlauf und Vorschau"), loaded(closes, () => loaded(entity.status, show)));
}
