import { OFTEN, path, post, watch } from "../lib/api.js";
import { dayBefore, dayOf } from "../lib/days.js";
import { h } from "../lib/dom.js";
import { linkTo } from "../lib/entity.js";
import { date } from "../lib/format.js";
import { t } from "../lib/language.js";
import { remembered } from "../lib/state.js";
import { callout, card, confirmed, field, input, loaded, note, statusBadge } from "../lib/widgets.js";

export function sealing(id, day) {
  const close = watch(path(id, "closes"), OFTEN).data?.find((each) => each.date === day);
  if (close) {
    const letter = close.status === "breach" && h("a", { href: linkTo(id, "notices") }, t("To the § 6 letter", "Zum Schreiben nach § 6"));
    return callout("plain", t(`${date(day)} is sealed. `, `Der ${date(day)} ist festgeschrieben. `), statusBadge(close.status), " ", letter);
  }
  const words = {
    ask: t(`Seal ${date(day)}`, `${date(day)} festschreiben`),
    consequence: t(
      "A sealed day stays on record; later figures give it a new revision. If own funds fall short, the notice under § 6 is issued.",
      "Ein festgeschriebener Tag bleibt erhalten; spätere Zahlen ergeben eine neue Revision. Reicht das Eigenkapital nicht, entsteht die Anzeige nach § 6.",
    ),
    confirm: t("Seal it", "Jetzt festschreiben"),
  };
  return confirmed([id, "seal", day], words, () => post(path(id, `closes/${day}`)));
}

export function sealPastDay(entity) {
  const state = remembered([entity.id, "day to seal"], { day: "" });
  const show = (now) => [
    note(t("For example the date of a trial balance.", "Zum Beispiel den Stichtag einer Saldenliste.")),
    h("div", { class: "fields" }, field(t("Day", "Tag"), input(state, "day", { type: "date", max: dayBefore(dayOf(now.as_of)) }))),
    /^2\d{3}-/.test(state.day) && sealing(entity.id, state.day),
  ];
  return card(t("Seal a past day", "Vergangenen Tag festschreiben"), loaded(entity.status, show));
}
