// Means beside obligations in each band. Floats place the bars; every figure that is written stays a string.

import { h, svg } from "../../lib/dom.js";
import { amount, difference, isNegative, signed, sum } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { card, figures, note, table } from "../../lib/widgets.js";
import { BANDS, ratioIn } from "./reading.js";

const SIDES = { means: ["Means of payment", "Zahlungsmittel"], obligations: ["Obligations", "Zahlungsverpflichtungen"] };
const CARRIED = ["Surplus of the band before", "Überschuss des Vorbands"];
const [TITLE, BAR, SPACE, LABEL] = [22, 18, 16, 124];

const surplusOf = (result, band) => difference(result.means[band], result.obligations[band]);

// LiqV § 2(2) sentence 3, as form LV 2 has it.
const carriedInto = (result, band) => (band && !isNegative(surplusOf(result, band - 1)) ? surplusOf(result, band - 1) : "0.00");

function legend() {
  const swatch = (look) => svg("svg", { viewBox: "0 0 22 12", "aria-hidden": "true" }, svg("rect", { class: `bar ${look}`, width: 22, height: 12 }));
  const entries = [["means", SIDES.means], ["carried", CARRIED], ["obligations", SIDES.obligations]];
  return h("ul", { class: "legend" }, entries.map(([look, words]) => h("li", {}, swatch(look), t(...words))));
}

function chart(result) {
  const width = Math.max(Math.min(document.documentElement.clientWidth, 1200) - 80, 280);
  const size = (decimal) => Math.max(Number(decimal), 0);
  const longest = Math.max(1, ...BANDS.flatMap((_, band) => [size(result.means[band]) + size(carriedInto(result, band)), size(result.obligations[band])]));
  const length = (decimal) => (size(decimal) / longest) * (width - LABEL);
  const bar = (look, words, x, y, decimal) =>
    svg("rect", { class: `bar ${look}`, x, y, width: length(decimal), height: BAR - 2 }, svg("title", {}, `${t(...words)}: ${amount(decimal)}`));
  const label = (x, y, decimal) => svg("text", { x: x + 6, y: y + BAR - 6 }, amount(decimal));
  const pitch = TITLE + 2 * BAR + SPACE;
  const group = (words, band) => {
    const [means, carried, due] = [result.means[band], carriedInto(result, band), result.obligations[band]];
    const top = band * pitch + TITLE;
    return [
      svg("text", { class: "band", x: 0, y: top - 7 }, `${t(...words)}: ${ratioIn(result, band)}`),
      bar("means", SIDES.means, 0, top, means),
      bar("carried", CARRIED, length(means), top, carried),
      label(length(means) + length(carried), top, sum([means, carried])),
      bar("obligations", SIDES.obligations, 0, top + BAR, due),
      label(length(due), top + BAR, due),
    ];
  };
  const summary = t("Chart of the four bands. The table below holds its figures.", "Die vier Laufzeitbänder. Die Tabelle darunter enthält die Zahlen.");
  return svg("svg", { class: "chart", viewBox: `0 0 ${width} ${BANDS.length * pitch - SPACE}`, role: "img", "aria-label": summary }, BANDS.map(group));
}

function asTable(result) {
  const columns = [SIDES.means, SIDES.obligations, ["Difference", "Saldo"], CARRIED, ["Ratio", "Kennzahl"]].map((words) => figures(t(...words)));
  const row = (words, band) => ({
    cells: [
      t(...words),
      amount(result.means[band]),
      amount(result.obligations[band]),
      signed(surplusOf(result, band)),
      band ? amount(carriedInto(result, band)) : "–",
      ratioIn(result, band),
    ],
  });
  return table([t("Band", "Laufzeitband"), ...columns], BANDS.map(row));
}

export const bands = (result) =>
  card(
    t("The four bands", "Die vier Laufzeitbänder"),
    chart(result),
    legend(),
    asTable(result),
    note(t("Only the first band has a legal minimum. The other three are observed.", "Nur für das erste Band gilt ein Mindestwert. Die übrigen drei werden beobachtet.")),
  );
