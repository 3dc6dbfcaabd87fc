// LV 1 and LV 2 for a month's end, LiqV § 11(1).

import { SEALED, watch } from "../../lib/api.js";
import { dayBefore } from "../../lib/days.js";
import { h } from "../../lib/dom.js";
import { linkTo } from "../../lib/entity.js";
import { date } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { remembered } from "../../lib/state.js";
import { callout, card, choice, field, loaded, note } from "../../lib/widgets.js";
import { provisional, reportLinks } from "../reports.js";
import { LIQUIDITY, closeName, sealedWithLiquidity } from "./reading.js";

const isMonthEnd = ({ date: day }) => new Date(Date.parse(day) + 86_400_000).getUTCDate() === 1;

function notSealed(entity, day) {
  const text = t(`${date(day)} is not sealed with liquidity. `, `Der ${date(day)} ist nicht mit Liquidität festgeschrieben. `);
  return callout("plain", text, h("a", { href: linkTo(entity.id, "closes") }, t("To the closes", "Zu den Tagesabschlüssen")));
}

function downloads(entity, closes) {
  const state = remembered([entity.id, "lv"], { month: "" });
  const chosen = closes.find((close) => close.date === state.month) ?? closes.at(-1);
  const sealed = watch(entity.path(LIQUIDITY, { date: chosen.date, revision: chosen.revision }), SEALED);
  return [
    h("div", { class: "fields" }, field(t("Month's end", "Monatsende"), choice(state, "month", closes.map((close) => [close.date, closeName(close)]).reverse()))),
    sealed.data?.gaps.length > 0 && provisional(),
    reportLinks(entity, chosen, "lv"),
  ];
}

export function monthlyForms(entity) {
  const show = (all) => {
    const closes = sealedWithLiquidity(all).filter(isMonthEnd);
    const last = entity.status.data && dayBefore(`${entity.status.data.date.slice(0, 8)}01`);
    return [last && !closes.some((close) => close.date === last) && notSealed(entity, last), closes.length > 0 && downloads(entity, closes)];
  };
  return card(
    t("Forms LV 1 and LV 2", "Meldevordrucke LV 1 und LV 2"),
    note(t("In thousands of euros. The Bundesbank's XML file is not produced.", "In Tausend Euro. Die XML-Datei für die Bundesbank wird nicht erzeugt.")),
    loaded(entity.closes(), show),
  );
}
