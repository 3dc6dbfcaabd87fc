import { ratioOf } from "../lib/entity.js";
import { amount, difference, signed } from "../lib/format.js";
import { t } from "../lib/language.js";
import { callout, card, figures, loaded, message, statusBadge, table } from "../lib/widgets.js";

function scenarios({ before, scenarios: list }) {
  const row = (label, result, change) => ({ cells: [label, statusBadge(result.status), ratioOf(result), amount(result.surplus), change] });
  const shocked = ({ description, result }) =>
    row(message(description), result, signed(difference(result.surplus, before.surplus)));
  return table(
    [t("Scenario", "Szenario"), "Status", ...[t("Ratio", "Quote"), t("Surplus", "Überschuss"), t("Change", "Veränderung")].map(figures)],
    [row(t("Without a shock", "Ohne Schock"), before, ""), ...list.map(shocked)],
  );
}

const show = (found) => [found.warnings.map((warning) => callout("warn", message(warning.message))), scenarios(found)];

export const stress = (entity) => card(t("Stress", "Stresstests"), loaded(entity.watch("stress"), show));
