// The rows of LV 1 that hold something. Each cell opens down to its positions.

import { h } from "../../lib/dom.js";
import { labelOf } from "../../lib/entity.js";
import { amount, isZero } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { card, figures, note, opener, table } from "../../lib/widgets.js";
import { explanation } from "../explanation.js";
import { BANDS, LIQUIDITY } from "./reading.js";

const TOTALS = { 200: "means", 400: "obligations" };

export function rowsOfLv1(entity, result, version) {
  const label = (row) => [h("span", { class: "number" }, row.number), " ", labelOf(row)];
  const total = (row) => ({ key: row.number, class: "total", cells: [label(row), ...result[TOTALS[row.number]].map((each) => amount(each))] });
  const detail = (row) => {
    const key = [entity.id, LIQUIDITY, row.number];
    const { control, isOpen } = opener(key, h("span", { class: "number" }, row.number), " ", h("span", {}, labelOf(row)));
    const cells = result.rows[row.number];
    const behind = (cell, band) =>
      !isZero(cell) && [h("h3", {}, t(...BANDS[band])), explanation(entity, { measure: LIQUIDITY, row: `${row.number}.${band + 1}` }, version, [...key, band])];
    return { key: row.number, cells: [control, ...cells.map((cell) => (isZero(cell) ? null : amount(cell)))], detail: isOpen && cells.map(behind) };
  };
  const rows = entity.profile.data.liquidity_form.flatMap((row) => (row.number in TOTALS ? total(row) : row.number in result.rows ? detail(row) : []));
  return card(
    t("The rows of LV 1", "Die Zeilen von LV 1"),
    note(t("The amounts that count, in euros. Rows of zeros are left out.", "Anrechnungsbeträge in Euro, ohne Nullzeilen.")),
    table([t("Row", "Zeile"), ...BANDS.map((words) => figures(t(...words)))], rows),
  );
}
