import { SEALED, watch } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { labelOf, ratioOf, requirementOf } from "../lib/entity.js";
import { amount, date, instant, number, unknown } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { regimeOf, testName } from "../lib/regime.js";
import { badge, card, figures, loaded, note, opener, paged, statusBadge, statusName, subjectName, table } from "../lib/widgets.js";
import { findingsTable } from "./findings.js";
import { LIQUIDITY } from "./liquidity/reading.js";
import { sealedFigure } from "./liquidity/restated.js";
import { movement } from "./movement.js";
import { reportLinks } from "./reports.js";

const FIELDS = {
  status: ["Status", "Status"],
  shortfall: ["Shortfall", "Fehlbetrag"],
  cutoff: ["Cut-off", "Geschäftsschluss"],
  gaps: ["Gaps", "Lücken"],
  warnings: ["Doubts", "Hinweise"],
  liquidity: ["Liquidity", "Liquidität"],
  backtest: ["Back-test", "Rückvergleich"],
  floor: ["Floor of § 339", "Untergrenze nach § 339"],
};
const WRITERS = { status: statusName, shortfall: amount, floor: amount, cutoff: instant };

function restatement(entity, { differences, late_events: events, late_event_count: count, rules_change: split, measures = {} }) {
  const changed = ({ field, before, after }) => {
    const [, test] = field.split("test:");
    if (test) return { cells: [`${worded(FIELDS, "shortfall")}: ${testName(test)}`, amount(before), amount(after)] };
    const row = entity.row(field);
    const write = row ? (value) => amount(value, row.unit) : (WRITERS[field] ?? ((value) => value ?? unknown()));
    return { cells: [row ? `${field} ${labelOf(row)}` : worded(FIELDS, field), write(before), write(after)] };
  };
  const changedLiquidity = ({ field, before, after }) => {
    const [label, write] = sealedFigure(entity, field);
    return { cells: [label, write(before), write(after)] };
  };
  const changes = (heading, list, row = changed) =>
    list.length > 0 && table([heading, figures(t("Before", "Vorher")), figures(t("After", "Nachher"))], list.map(row));
  const byCause = () => [
    changes(`${t("Changed by the rules", "Geändert durch die Rechenregeln")} (${split.before} → ${split.after})`, split.by_rules),
    changes(t("Changed by the inputs", "Geändert durch die Eingangsdaten"), split.by_events),
  ];
  return [
    ...(split ? byCause() : [changes(t("What changed", "Was sich änderte"), differences)]),
    ...Object.entries(measures).map(([name, list]) => changes(worded(FIELDS, name), list, name === LIQUIDITY ? changedLiquidity : changed)),
    note(`${t("Events that arrived late", "Verspätet eingegangene Ereignisse")}: ${number(count)}`),
    h("ul", {}, events.map((event) => h("li", {}, `${subjectName(event.subject)} (${event.event_id}), ${instant(event.at)}`))),
  ];
}

function revision(entity, close) {
  return [
    h("h3", {}, `Revision ${close.revision} `, statusBadge(close.status)),
    note(`${ratioOf(close)} · ${t("sealed", "festgeschrieben")} ${instant(close.sealed_at)} · ${t("rules", "Rechenregeln")} ${close.rules}`),
    regimeOf(close).testsTable(close),
    close.restatement && restatement(entity, close.restatement),
    findingsTable([entity.id, close.date, close.revision], close),
    reportLinks(entity, close),
  ];
}

function detail(entity, close, earlier) {
  const numbers = Array.from({ length: close.revision }, (_, place) => close.revision - place);
  const one = (number) => {
    const sealed = watch(entity.path(`closes/${close.date}`, { revision: number }), SEALED);
    return h("div", { key: number }, loaded(sealed, (found) => revision(entity, found)));
  };
  return [earlier && movement(entity, earlier, close), paged([entity.id, close.date], numbers, (page) => page.map(one))];
}

export function closes(entity) {
  const columns = [
    t("Date", "Datum"),
    "Status",
    ...[t("Ratio", "Quote"), t("Own funds", "Eigenkapital"), t("Requirement", "Anforderung"), t("Surplus", "Überschuss"), "Revision"].map(figures),
  ];
  const row = ([close, earlier]) => {
    const { control, isOpen } = opener([entity.id, "close", close.date], date(close.date));
    const revised = close.revision > 1 ? badge("plain", `${close.revision}, ${t("restated", "berichtigt")}`) : "1";
    const amounts = [close.own_funds, requirementOf(close), close.surplus].map((value) => amount(value));
    return {
      key: close.date,
      cells: [control, statusBadge(close.status), ratioOf(close), ...amounts, revised],
      detail: isOpen && detail(entity, close, earlier),
    };
  };
  const show = (list) => {
    if (!list.length) return note(t("No day is sealed yet.", "Noch ist kein Tag abgeschlossen."));
    const pairs = list.map((close, place) => [close, list[place - 1]]).reverse();
    return paged([entity.id, "closes"], pairs, (page) => table(columns, page.map(row)));
  };
  return card(t("Sealed closes", "Festgeschriebene Tagesabschlüsse"), loaded(entity.closes(), show));
}
