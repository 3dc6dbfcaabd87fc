import { ratioOf } from "../lib/entity.js";
import { amount, difference, signed } from "../lib/format.js";
import { t } from "../lib/language.js";
import { callout, card, figures, loaded, message, statusBadge, table } from "../lib/widgets.js";
import { ratioIn, ratioTitle } from "./liquidity/reading.js";

function scenarios({ before, scenarios: list, liquidity: unshocked }) {
  const liquid = (result) => (unshocked ? [result && [ratioIn(result), " ", statusBadge(result.status)]] : []);
  const row = (label, result, change, liquidity) => ({
    cells: [label, statusBadge(result.status), ratioOf(result), amount(result.surplus), change, ...liquid(liquidity)],
  });
  const shocked = ({ description, result, liquidity }) =>
    row(message(description), result, signed(difference(result.surplus, before.surplus)), liquidity);
  const titles = [t("Ratio", "Quote"), t("Surplus", "Überschuss"), t("Change", "Veränderung"), ...(unshocked ? [ratioTitle(0)] : [])];
  return table(
    [t("Scenario", "Szenario"), "Status", ...titles.map(figures)],
    [row(t("Without a shock", "Ohne Schock"), before, "", unshocked), ...list.map(shocked)],
  );
}

const show = (found) => [found.warnings.map((warning) => callout("warn", message(warning.message))), scenarios(found)];

export const stress = (entity) => card(t("Stress", "Stresstests"), loaded(entity.watch("stress"), show));
