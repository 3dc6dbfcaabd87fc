// The thresholds of KWG §§ 24 and 35, and the drafts of their notices.

import { h } from "../lib/dom.js";
import { t } from "../lib/language.js";
import { actions, badge, callout, card, download, loaded, message, note, small, table } from "../lib/widgets.js";

const STATES = {
  clear: ["good", "Not crossed", "Nicht eingetreten"],
  crossed: ["bad", "Crossed", "Eingetreten"],
  not_known: ["open", "Not known", "Nicht bekannt"],
};

const watchThresholds = (entity) => entity.profile.data?.measures.includes("thresholds") && entity.watch("thresholds");

// With an alert's id, the draft has the figures of that alert.
export function draftLinks(entity, threshold, alert) {
  if (!threshold?.needs_notice || threshold.state !== "crossed") return null;
  const to = (authority) => entity.path(`thresholds/${threshold.name}/${authority}.pdf`, alert && { alert });
  return actions(download(to("bafin"), t("Draft to BaFin", "Entwurf an die BaFin")), download(to("bundesbank"), t("Draft to the Bundesbank", "Entwurf an die Bundesbank")));
}

export function crossedThresholds(entity) {
  const crossed = watchThresholds(entity)?.data?.thresholds.filter((each) => each.state === "crossed") ?? [];
  return crossed.map((each) => callout("bad", h("strong", {}, `${each.title} (${each.paragraph}). `), message(each.message), draftLinks(entity, each)));
}

export function thresholds(entity) {
  const watched = watchThresholds(entity);
  if (!watched) return null;
  const columns = [t("Threshold", "Schwelle"), t("State", "Stand"), t("Figures", "Zahlen")];
  const row = (each) => {
    const [tone, ...words] = STATES[each.state];
    return { key: each.name, cells: [[h("strong", {}, each.title), small(each.paragraph)], badge(tone, t(...words)), [message(each.message), draftLinks(entity, each)]] };
  };
  return card(
    t("Thresholds of the KWG", "Schwellen des KWG"),
    loaded(watched, (found) => table(columns, found.thresholds.map(row))),
    note(
      t(
        "They follow from the own funds and the operating years in the set-up, so enter a loss there as soon as you know of it. The monitor never sends a draft.",
        "Grundlage sind das Eigenkapital und die Geschäftsjahre in den Stammdaten. Tragen Sie einen Verlust dort ein, sobald Sie ihn kennen. Der Monitor versendet keinen Entwurf.",
      ),
    ),
  );
}
