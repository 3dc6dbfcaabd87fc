import { OFTEN, act, post, reloadAll, watch } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { instant } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { remembered } from "../lib/state.js";
import { button, card, failure, loaded, message, note, paged, small, table } from "../lib/widgets.js";
import { deliveries } from "./deliveries.js";
import { draftLinks } from "./thresholds.js";

const KINDS = {
  intraday_breach: ["Breach during the day", "Untertägige Unterschreitung"],
  forecast_breach: ["Breach ahead", "Drohende Unterschreitung"],
  ratio_warning: ["Below the warning level", "Warnschwelle unterschritten"],
  recovery: ["Recovery", "Erholung"],
  incomplete_close: ["Incomplete close", "Unvollständiger Abschluss"],
  totals_mismatch: ["Totals differ", "Summen weichen ab"],
  report_reminder: ["Report due", "Meldung fällig"],
  release_waiting: ["Release needed", "Freigabe nötig"],
  release_reminder: ["Release still needed", "Freigabe steht noch aus"],
  release_escalation: ["Release overdue", "Freigabe überfällig"],
  quiet_feed: ["No new events", "Keine neuen Ereignisse"],
  lag: ["Backlog", "Rückstand"],
  overdue_close: ["Close overdue", "Abschluss überfällig"],
  undelivered_notice: ["Notice not delivered", "Anzeige nicht zugestellt"],
  unfiled_notice: ["Notice not filed", "Anzeige nicht eingereicht"],
  notice_held: ["Notice held", "Anzeige angehalten"],
  notice_cancelled: ["Notice cancelled", "Anzeige storniert"],
  recipient_refused: ["Address refused", "Adresse abgewiesen"],
  own_level: ["Own warning level", "Eigene Warnschwelle"],
  clock_jump: ["Clock in doubt", "Uhr zweifelhaft"],
  closes_voided: ["Closes void", "Abschlüsse ungültig"],
  lost_events: ["Events lost", "Ereignisse verloren"],
  rejected_event: ["Record rejected", "Datensatz abgewiesen"],
  liquidity_breach: ["Liquidity falls short", "Liquidität reicht nicht aus"],
  liquidity_warning: ["Liquidity below the warning level", "Liquidität unter der Warnschwelle"],
  liquidity_recovery: ["Liquidity recovered", "Liquidität erholt"],
  liquidity_incomplete: ["Liquidity incomplete", "Liquidität unvollständig"],
  liquidity_restated: ["Liquidity restated", "Liquidität berichtigt"],
  liquidity_failed: ["Liquidity not calculated", "Liquidität nicht berechnet"],
  margin_call: ["Margin call", "Sicherheiten angefordert"],
  margin_overdue: ["Margin call overdue", "Sicherheiten überfällig"],
  margin_threshold: ["Threshold nearly used up", "Freibetrag fast ausgeschöpft"],
  margin_failed: ["Margin not calculated", "Besicherung nicht berechnet"],
  kwg_loss: ["Loss to be notified", "Verlust anzuzeigen"],
  kwg_initial_capital: ["Initial capital too low", "Anfangskapital zu niedrig"],
  kwg_licence: ["Licence at risk", "Erlaubnis gefährdet"],
  kwg_failed: ["Thresholds not checked", "Schwellen nicht geprüft"],
};

function acknowledgement(entity, alert) {
  const state = remembered([entity.id, "acknowledge", alert.id], {});
  const seen = alert.acknowledgement;
  const acknowledge = () => act(state, () => post(entity.path(`alerts/${alert.id}/acknowledge`)).then(reloadAll));
  return [
    button(seen ? t("✓ Acknowledged", "✓ Quittiert") : t("Acknowledge", "Quittieren"), acknowledge, { isOff: Boolean(seen) }),
    seen && small([seen.by, instant(seen.at)].filter(Boolean).join(", ")),
    failure(state.error),
  ];
}

export function alerts(entity) {
  const columns = [t("Alert", "Warnung"), t("Message", "Text"), t("Deliveries", "Zustellung"), t("Seen", "Gesehen")];
  const row = (alert) => ({
    key: alert.id,
    cells: [
      [h("strong", {}, worded(KINDS, alert.kind)), small(instant(alert.raised_at))],
      [message(alert.message), draftLinks(entity, alert.threshold, alert.id)],
      deliveries(alert.deliveries),
      acknowledgement(entity, alert),
    ],
  });
  const show = (list) =>
    list.length
      ? paged([entity.id, "alerts"], [...list].reverse(), (page) => table(columns, page.map(row), "alerts"))
      : note(t("There is none.", "Es gibt keine."));
  return card(t("Internal alerts", "Interne Warnungen"), loaded(watch(entity.path("alerts"), OFTEN), show));
}
