import { SEALED, watch } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { amount, number } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { remembered } from "../../lib/state.js";
import { badge, callout, card, choice, field, loaded, note, statusBadge } from "../../lib/widgets.js";
import { findingsTable } from "../findings.js";
import { bands } from "./bands.js";
import { monthlyForms } from "./forms.js";
import { liquidityAhead } from "./outlook.js";
import { BANDS, LIQUIDITY, closeName, hasLiquidity, ratioIn, ratioTitle, sealedWithLiquidity } from "./reading.js";
import { rowsOfLv1 } from "./rows.js";

function verdict({ status, shortfall, gaps, required_ratio: required, warning_ratio: warning }) {
  const [missing, least, level] = [amount(shortfall), number(required), number(warning)];
  return [
    status === "breach" &&
      callout("bad", h("strong", {}, t(`The liquidity ratio is below ${least}. Means of ${missing} are missing.`, `Die Liquiditätskennzahl liegt unter ${least}. Es fehlen Zahlungsmittel von ${missing}.`))),
    status === "warning" && callout("warn", t(`The liquidity ratio is below your warning level of ${level}.`, `Die Liquiditätskennzahl liegt unter Ihrer Warnschwelle von ${level}.`)),
    gaps.length > 0 &&
      callout("open", t("Inputs are missing, so these figures are provisional. The gaps are listed below.", "Es fehlen Angaben, daher sind diese Zahlen vorläufig. Die Lücken stehen unten.")),
  ];
}

function ratios(result) {
  const tile = (words, band) =>
    h(
      "section",
      { id: `band-${band + 1}`, class: "card tile" },
      h("h2", {}, ratioTitle(band)),
      h("p", { class: band ? "large" : "big" }, ratioIn(result, band)),
      note(band === 0 && [statusBadge(result.status), " "], t(...words)),
    );
  return h("div", { class: "tiles ratios" }, BANDS.map(tile));
}

const findings = (entity, result) =>
  card(
    t("Gaps and doubts", "Lücken und Hinweise"),
    findingsTable([entity.id, LIQUIDITY], result) || h("p", {}, badge("good", t("No input is missing", "Keine Angabe fehlt"))),
  );

function watched(entity) {
  const state = remembered([entity.id, LIQUIDITY], { date: "" });
  const closes = sealedWithLiquidity(entity.closes().data ?? []);
  const close = closes.find((each) => each.date === state.date);
  const version = close ? { date: close.date, revision: close.revision } : null;
  const days = [["", t("Now", "Jetzt")], ...closes.map((each) => [each.date, closeName(each)]).reverse()];
  const show = (result) => [
    verdict(result),
    ratios(result),
    !close && liquidityAhead(entity, result),
    findings(entity, result),
    bands(result),
    rowsOfLv1(entity, result, version),
  ];
  // A chosen day must not fall back on the live figures while the closes load.
  const result = close ? watch(entity.path(LIQUIDITY, version), SEALED) : state.date && !entity.closes().data ? entity.closes() : entity.watch(LIQUIDITY);
  return [h("div", { class: "fields" }, field(t("As of", "Stand"), choice(state, "date", days))), loaded(result, show), monthlyForms(entity)];
}

const switchedOff = () => note(t("Liquidity is not switched on. You can do so under Set-up.", "Die Liquidität ist nicht eingeschaltet. Das geht unter Stammdaten."));

export const liquidity = (entity) => loaded(entity.profile, () => (hasLiquidity(entity) ? watched(entity) : switchedOff()));
