// The first day below the minimum, and what the forecast assumes.

import { h } from "../../lib/dom.js";
import { date, number, unknown } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { badge, callout, loaded, message, opener } from "../../lib/widgets.js";

// The earlier of its two calculations.
const firstDay = (ahead) => [ahead.first_breach?.date, ahead.first_breach_if_paid?.date].filter(Boolean).sort()[0];
const lacksInputs = ({ days, gaps }) => gaps.length > 0 || days.some((day) => day.status === "incomplete");

export function aheadBadge(ahead) {
  const day = firstDay(ahead);
  if (day) return badge("bad", t(`Short on ${date(day)}`, `Unterschreitung am ${date(day)}`));
  return lacksInputs(ahead) ? badge("open", unknown()) : badge("good", t("No breach", "Keine Unterschreitung"));
}

export function liquidityAhead(entity, now) {
  const show = ({ liquidity: ahead }) => {
    if (!ahead || now.status === "breach") return null;
    const [day, least] = [firstDay(ahead), number(now.required_ratio)];
    const tone = day ? "bad" : lacksInputs(ahead) || now.gaps.length ? "open" : "good";
    const lead = day && t(`With no further events, the ratio falls below ${least} on ${date(day)}.`, `Ohne weitere Ereignisse fällt die Kennzahl am ${date(day)} unter ${least}.`);
    const { control, isOpen } = opener([entity.id, "assumptions"], t("What the forecast assumes", "Annahmen der Vorschau"));
    const assumptions = h("ul", {}, ahead.assumptions.map((each) => h("li", {}, message(each))));
    return callout(tone, lead && h("strong", {}, lead), h("p", {}, message(ahead.verdict)), control, isOpen && assumptions);
  };
  return loaded(entity.watch("forecast"), show);
}
