import { h } from "../lib/dom.js";
import { instant } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { badge, message, small } from "../lib/widgets.js";

const CHANNELS = { folder: ["folder", "Ordner"] };
const TONES = { delivered: "good", pending: "plain", failed: "bad" };
const STATES = { delivered: ["delivered", "zugestellt"], pending: ["pending", "ausstehend"], failed: ["failed", "fehlgeschlagen"] };

function delivery({ channel, state, delivered_at: deliveredAt, next_attempt_at: nextAt, error }) {
  return h(
    "li",
    {},
    badge(TONES[state] ?? "plain", `${worded(CHANNELS, channel)}: ${worded(STATES, state)}`),
    deliveredAt && small(instant(deliveredAt)),
    state === "failed" && small(message(error), ` · ${t("next attempt", "nächster Versuch")} ${instant(nextAt)}`),
  );
}

export const deliveries = (list) => (list.length ? h("ul", { class: "bare" }, list.map(delivery)) : "–");
