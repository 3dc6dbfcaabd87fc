import { COSTLY, watch } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { date, signed } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { causes, facts, loaded } from "../lib/widgets.js";

const PARTS = {
  positions: ["New and changed positions", "Neue und geänderte Positionen"],
  prices_and_rates: ["Prices and rates", "Preise und Kurse"],
  time: ["The passing of time", "Zeitablauf"],
  own_funds: ["Own funds", "Eigenkapital"],
};

export function movement(entity, earlier, close) {
  const address = entity.path("movement", { from: earlier.date, to: close.date });
  const show = (moved) => [
    facts(
      ...Object.entries(moved.parts).map(([part, value]) => [worded(PARTS, part), signed(value)]),
      [h("strong", {}, t("Change of the surplus", "Veränderung des Überschusses")), signed(moved.surplus_change)],
    ),
    causes(moved.causes),
  ];
  return [
    h("h3", {}, t(`Why it moved since ${date(earlier.date)}`, `Gründe der Veränderung seit ${date(earlier.date)}`)),
    loaded(watch(address, COSTLY, `${earlier.revision} ${close.revision}`), show),
  ];
}
