// Liquidity beside capital, so that one green badge never stands for both.

import { h } from "../../lib/dom.js";
import { linkTo } from "../../lib/entity.js";
import { amount, unknown } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { actions, badge, callout, card, facts, loaded, statusBadge } from "../../lib/widgets.js";
import { liquidityAhead } from "./outlook.js";
import { BANDS, LIQUIDITY, hasLiquidity, ratioIn, ratioTitle } from "./reading.js";

const title = () => t("Liquidity", "Liquidität");

export function liquidityBadge(entity) {
  if (!hasLiquidity(entity)) return null;
  const { data, error } = entity.watch(LIQUIDITY);
  return data ? statusBadge(data.status, title()) : error && badge("open", `${title()}: ${unknown()}`);
}

export const liquidityFact = (entity) =>
  hasLiquidity(entity) && [ratioTitle(0), loaded(entity.watch(LIQUIDITY), (result) => [ratioIn(result), " ", statusBadge(result.status)])];

const toTheTab = (entity) => h("a", { href: linkTo(entity.id, LIQUIDITY) }, t("To the bands and rows", "Zu den Laufzeitbändern und Zeilen"));

export function liquidityBreach(entity) {
  const result = hasLiquidity(entity) && entity.watch(LIQUIDITY).data;
  if (result?.status !== "breach") return null;
  const [ratio, missing] = [ratioIn(result), amount(result.shortfall)];
  const text = t(`Liquidity falls short: the ratio is ${ratio}, and ${missing} are missing. `, `Die Liquidität reicht nicht aus: Die Kennzahl beträgt ${ratio}, es fehlen ${missing}. `);
  return callout("bad", h("strong", {}, text), toTheTab(entity));
}

export function liquidityCard(entity) {
  const show = (result) => [
    liquidityAhead(entity, result),
    facts(...BANDS.map((words, band) => [`${ratioTitle(band)}, ${t(...words).replace(/^./, (first) => first.toLowerCase())}`, ratioIn(result, band)])),
    actions(toTheTab(entity)),
  ];
  return hasLiquidity(entity) && card([title(), " ", entity.watch(LIQUIDITY).data && statusBadge(entity.watch(LIQUIDITY).data.status)], loaded(entity.watch(LIQUIDITY), show));
}
