// What a revision changed in liquidity, by the names under which a close seals its figures.

import { labelOf } from "../../lib/entity.js";
import { amount, number, sum } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { BANDS, bandTitle } from "./reading.js";

const ratio = (value) => (value == null ? "–" : number(value));
const yesOrNo = (value) => (Number(value) ? t("yes", "ja") : t("no", "nein"));
const NAMED = {
  shortfall: [["Shortfall", "Fehlbetrag"], amount],
  gaps: [["Gaps", "Lücken"], number],
  below_level: [["Below the warning level", "Unter der Warnschwelle"], yesOrNo],
  "LV2.360.1": [["Special circumstances", "Sonderverhältnisse"], ratio],
};

// The label of a figure, and how its values are written.
export function sealedFigure(entity, field) {
  if (field in NAMED) return [t(...NAMED[field][0]), NAMED[field][1]];
  const [name, band = 1] = field.split(".");
  if (["ratio", "observation"].includes(name)) return [bandTitle(band - 1), ratio];
  const row = entity.profile.data?.liquidity_form?.find((each) => each.number === name);
  return [row ? `${name} ${labelOf(row)} (${t(...BANDS[band - 1])})` : field, (value) => amount(sum([value]))];
}
