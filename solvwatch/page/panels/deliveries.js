// Nothing here is green: that a channel took a message does not say that an authority has it.

import { h } from "../lib/dom.js";
import { instant } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { badge, message, small } from "../lib/widgets.js";

const CHANNELS = {
  folder: ["folder", "Ordner"],
  kafka: ["Kafka topic", "Kafka-Topic"],
  webhook: ["webhook", "Webhook"],
  "mail-bafin": ["mail of BaFin's letter", "E-Mail mit BaFin-Brief"],
  "mail-bundesbank": ["mail of the Bundesbank's letter", "E-Mail mit Bundesbank-Brief"],
  "mail-internal": ["internal mail", "interne E-Mail"],
};
const STATES = {
  stored: ["stored", "abgelegt"],
  delivered: ["handed over", "übergeben"],
  pending: ["pending", "ausstehend"],
  failed: ["failed", "fehlgeschlagen"],
  refused: ["refused for good", "endgültig abgewiesen"],
};

function delivery({ channel, state, delivered_at: deliveredAt, next_attempt_at: nextAt, error, recipients }) {
  const isFaulty = Boolean(error) || recipients.some((each) => each.state === "refused");
  const word = worded(STATES, channel === "folder" && state === "delivered" ? "stored" : state);
  return h(
    "li",
    {},
    badge(isFaulty ? "bad" : "plain", `${worded(CHANNELS, channel)}: ${word}`),
    deliveredAt && small(instant(deliveredAt)),
    recipients.map((each) => small(`${each.address}: ${worded(STATES, each.state)}`)),
    error && small(message(error), nextAt && ` · ${t("next attempt", "nächster Versuch")} ${instant(nextAt)}`),
  );
}

export const deliveries = (list) => (list.length ? h("ul", { class: "bare" }, list.map(delivery)) : "–");
