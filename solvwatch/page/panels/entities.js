import { h } from "../lib/dom.js";
import { MINIMUM_PCT, WARNING_PCT, headroom, linkTo, ratioOf, watchEntity } from "../lib/entity.js";
import { amount, date, instant, number, percent, unknown } from "../lib/format.js";
import { t } from "../lib/language.js";
import { badge, facts, loaded, note, statusBadge } from "../lib/widgets.js";
import { unfiledNotices } from "./filing.js";
import { liquidityFacts } from "./liquidity/glance.js";

function ahead({ days, first_breach: breach }) {
  if (breach) return badge("bad", t(`Breach on ${date(breach.date)}`, `Unterschreitung am ${date(breach.date)}`));
  if (days.some((day) => day.status === "incomplete")) return badge("open", unknown());
  return badge("good", t("No breach", "Keine Unterschreitung"));
}

function glance(entity, now) {
  const room = (pct) => [t(`Headroom to ${percent(pct)}`, `Spielraum bis ${percent(pct)}`), amount(headroom(now, pct))];
  return [
    h("div", { class: "title" }, h("p", { class: "big" }, ratioOf(now)), statusBadge(now.status)),
    facts(
      room(MINIMUM_PCT),
      room(WARNING_PCT),
      [t("Forecast", "Vorschau"), loaded(entity.watch("forecast"), ahead)],
      ...liquidityFacts(entity),
      [t("Gaps / rejected lines", "Lücken / abgewiesene Zeilen"), `${number(now.gaps.length)} / ${number(now.rejects)}`],
      [t("Last event", "Letztes Ereignis"), instant(now.last_event_at)],
    ),
  ];
}

function tile(id) {
  const entity = watchEntity(id);
  const name = h("h2", {}, h("a", { href: linkTo(id) }, entity.name));
  return h("section", { key: id, class: "card" }, name, note(id), unfiledNotices(entity), loaded(entity.status, (now) => glance(entity, now)));
}

export const entities = (ids) => h("div", { class: "glance" }, ids.map(tile));
