// Liquidity beside capital, so that one green badge never stands for both.

import { h } from "../../lib/dom.js";
import { linkTo } from "../../lib/entity.js";
import { amount, unknown } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { actions, badge, callout, card, facts, loaded, statusBadge } from "../../lib/widgets.js";
import { findingsTable } from "../findings.js";
import { aheadBadge, liquidityAhead } from "./outlook.js";
import { BANDS, LIQUIDITY, bandTitle, hasLiquidity, ratioIn } from "./reading.js";

const title = () => t("Liquidity", "Liquidität");

export function liquidityBadge(entity) {
  if (!hasLiquidity(entity)) return null;
  const { data, error } = entity.watch(LIQUIDITY);
  return data ? statusBadge(data.status, title()) : error && badge("open", `${title()}: ${unknown()}`);
}

export function liquidityFacts(entity) {
  if (!hasLiquidity(entity)) return [];
  return [
    [bandTitle(0), loaded(entity.watch(LIQUIDITY), (result) => [ratioIn(result), " ", statusBadge(result.status)])],
    [t("Forecast of liquidity", "Vorschau der Liquidität"), loaded(entity.watch("forecast"), ({ liquidity }) => liquidity && aheadBadge(liquidity))],
  ];
}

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
    facts(...BANDS.map((_, band) => [bandTitle(band), ratioIn(result, band)])),
    findingsTable([entity.id, LIQUIDITY], result),
    actions(toTheTab(entity)),
  ];
  return hasLiquidity(entity) && card(title(), loaded(entity.watch(LIQUIDITY), show));
}
