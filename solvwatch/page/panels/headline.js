import { h } from "../lib/dom.js";
import { MINIMUM_PCT, WARNING_PCT, headroom, ratioOf, requirementOf } from "../lib/entity.js";
import { amount, isNegative, percent } from "../lib/format.js";
import { t } from "../lib/language.js";
import { badge, callout, facts, loaded, note } from "../lib/widgets.js";

const tile = (id, title, ...content) => h("section", { id, class: "card tile" }, h("h2", {}, title), content);

function room(id, now, pct, tone, meaning) {
  const left = headroom(now, pct);
  return tile(
    id,
    t(`Headroom to ${percent(pct)}`, `Spielraum bis ${percent(pct)}`),
    h("p", { class: "large" }, amount(left)),
    note(isNegative(left) && [badge(tone, t("Below", "Unterschritten")), " "], meaning),
  );
}

function tiles(now) {
  return h(
    "div",
    { class: "tiles" },
    tile("ratio", t("Capital ratio", "Eigenkapitalquote"), h("p", { class: "big" }, ratioOf(now))),
    room("minimum", now, MINIMUM_PCT, "bad", t("The legal minimum", "Gesetzliches Minimum")),
    room("warning", now, WARNING_PCT, "warn", t("The warning level", "Warnschwelle")),
    h(
      "section",
      { class: "card tile" },
      facts(
        [t("Own funds", "Eigenkapital"), amount(now.own_funds)],
        [t("Requirement", "Anforderung"), amount(requirementOf(now))],
      ),
    ),
  );
}

function caveat() {
  const text = t(
    "Inputs are missing, so these figures are provisional. The gaps are listed below.",
    "Es fehlen Angaben, daher sind diese Zahlen vorläufig. Die Lücken stehen unten.",
  );
  return callout("open", text);
}

export const headline = (entity) => loaded(entity.status, (now) => [now.gaps.length > 0 && caveat(), tiles(now)]);
