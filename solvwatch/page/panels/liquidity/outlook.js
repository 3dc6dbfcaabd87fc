// The first day below the minimum, and what the forecast assumes.

import { h } from "../../lib/dom.js";
import { t } from "../../lib/language.js";
import { callout, failure, message, opener } from "../../lib/widgets.js";

export function toneAhead({ days, gaps, first_breach: breach, first_breach_if_paid: breachIfPaid }) {
  if (breach || breachIfPaid) return "bad";
  return gaps.length || days.some((day) => day.status === "incomplete") ? "open" : "good";
}

export function liquidityAhead(entity, now) {
  const forecast = entity.watch("forecast");
  const ahead = forecast.data?.liquidity;
  if (!ahead) return failure(forecast.error);
  // Only the result of now knows of rejected and lost records.
  const tone = toneAhead({ ...ahead, gaps: [...now.gaps, ...ahead.gaps] });
  const { control, isOpen } = opener([entity.id, "assumptions"], t("What the forecast assumes", "Annahmen der Vorschau"));
  const assumptions = h("ul", {}, ahead.assumptions.map((each) => h("li", {}, message(each))));
  return callout(tone, h("p", {}, message(ahead.verdict)), control, isOpen && assumptions);
}
