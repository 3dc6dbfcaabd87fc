import { OFTEN, post, watch } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { instant } from "../lib/format.js";
import { t } from "../lib/language.js";
import { callout, confirmed, message } from "../lib/widgets.js";

export function doubtfulClock() {
  const clock = watch("v1/clock", OFTEN).data;
  if (!clock?.doubts.length) return null;
  const words = {
    ask: t("Confirm the clock", "Uhr bestätigen"),
    consequence: t(
      "Sealing then goes on by this clock, for all institutions. Days that were sealed ahead of it become void.",
      "Die Abschlüsse aller Institute folgen dann dieser Uhr. Tage, die zu früh festgeschrieben wurden, werden ungültig.",
    ),
    confirm: t("Date and time are right", "Datum und Uhrzeit stimmen"),
  };
  const texts = [...new Set(clock.doubts.map((doubt) => doubt.message))];
  return callout(
    "warn",
    h("strong", {}, t(`The monitor's clock is in doubt. It shows ${instant(clock.now)} (Berlin).`, `Die Uhr des Monitors ist zweifelhaft. Sie zeigt ${instant(clock.now)} (Berlin).`)),
    h("ul", {}, texts.map((text) => h("li", {}, message(text)))),
    confirmed(["clock", clock.doubts.map((doubt) => doubt.id)], words, () => post("v1/clock/confirm")),
  );
}
