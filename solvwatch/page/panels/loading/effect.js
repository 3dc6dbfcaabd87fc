// What a load would change in the book and in the ratio.

import { h } from "../../lib/dom.js";
import { ratioOf } from "../../lib/entity.js";
import { amount, date, difference, isZero, number, signed } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { kindName } from "../../lib/vocabulary.js";
import { figures, message, opener, paged, small, statusBadge, table } from "../../lib/widgets.js";

const CHANGES_IN_VIEW = 8;

const compared = () => [t("Before", "Vorher"), t("After", "Nachher"), t("Change", "Veränderung")].map(figures);

function amounts({ before, after, currency }) {
  const by = difference(after ?? "0", before ?? "0");
  return [...[before, after].map((each) => (each == null ? "–" : amount(each, currency))), isZero(by) ? "" : signed(by, currency)];
}

// A book without positions has no ratio worth comparing.
function ratio(id, title, { before, after }, isFirst) {
  const side = (label, result) => h("div", {}, small(label), h("p", { class: "large" }, ratioOf(result)), statusBadge(result.status));
  const [label, left] = isZero(after.shortfall) ? [t("Surplus", "Überschuss"), after.surplus] : [t("Shortfall", "Fehlbetrag"), after.shortfall];
  const room = left != null && small(`${label} ${t("after it", "danach")}: ${amount(left)}`);
  const arrow = h("span", { class: "large", "aria-hidden": "true" }, "→");
  const sides = [!isFirst && [side(t("Before", "Vorher"), before), arrow], side(t("After", "Nachher"), after)];
  return h("div", { id }, h("h3", {}, title), h("div", { class: "comparison" }, sides), room);
}

function liquidity(day, { before: { liquidity: before }, after: { liquidity: after } }, isFirst) {
  if (!after) return null;
  const side = (label, result) => h("div", {}, small(label), h("p", { class: "large" }, result.ratio == null ? "–" : number(result.ratio)), statusBadge(result.status));
  const arrow = h("span", { class: "large", "aria-hidden": "true" }, "→");
  return h(
    "div",
    { id: "liquidity-on-date" },
    h("h3", {}, t(`Liquidity ratio on ${date(day)}`, `Liquiditätskennzahl am ${date(day)}`)),
    h("div", { class: "comparison" }, before && !isFirst && [side(t("Before", "Vorher"), before), arrow], side(t("After", "Nachher"), after)),
    after.gaps.length > 0 && h("ul", {}, after.gaps.map((gap) => h("li", {}, small(message(gap.message))))),
  );
}

export function ratios({ date: day, on_date: onDate, now, totals }) {
  const isFirst = totals.length > 0 && totals.every((total) => isZero(total.before));
  const differsToday = ["before", "after"].some((side) => now[side].ratio_pct !== onDate[side].ratio_pct || now[side].status !== onDate[side].status);
  return h(
    "div",
    { class: "comparisons" },
    ratio("ratio-on-date", t(`Ratio on ${date(day)}`, `Quote am ${date(day)}`), onDate, isFirst),
    differsToday && ratio("ratio-today", t("Ratio today", "Quote heute"), now),
    liquidity(day, onDate, isFirst),
  );
}

function positions(list) {
  const row = (each) => ({ key: each.id, cells: [[[each.id, each.name].filter(Boolean).join(" "), small(kindName(each.kind))], ...amounts(each)] });
  return table(["Position", ...compared()], list.map(row), "compared");
}

export function changes({ totals, changes: largest, removed, removed_count: removedCount }) {
  const more = opener("all changes", t("Further changes", "Weitere Veränderungen"));
  const total = (each) => ({ cells: [kindName(each.kind), ...amounts(each)] });
  return [
    removedCount > 0 && [h("h3", {}, `${t("Will be removed", "Wird entfernt")}: ${number(removedCount)}`), paged(["removed", removedCount], removed, positions)],
    totals.length > 0 && [h("h3", {}, t("Totals by kind", "Summen nach Art")), table([t("Kind", "Art"), ...compared()], totals.map(total), "compared")],
    largest.length > 0 && [h("h3", {}, t("The largest changes", "Die größten Veränderungen")), positions(more.isOpen ? largest : largest.slice(0, CHANGES_IN_VIEW))],
    largest.length > CHANGES_IN_VIEW && more.control,
  ];
}
