import { duration, instant, number } from "../lib/format.js";
import { t } from "../lib/language.js";
import { badge, card, facts, loaded } from "../lib/widgets.js";
import { agesTable } from "./ages.js";

function lag({ events, seconds }) {
  if (events == null) return badge("bad", t("unknown: the broker does not answer", "unbekannt: der Broker antwortet nicht"));
  if (!events) return badge("good", t("Up to date", "Alles verarbeitet"));
  const [count, age] = [number(events), duration(seconds)];
  return badge("warn", t(`${count} records, for ${age}`, `${count} Datensätze, seit ${age}`));
}

function lastEvent(now) {
  if (now.last_event_at == null) return instant(null);
  const age = duration((Date.parse(now.as_of) - Date.parse(now.last_event_at)) / 1000);
  return `${instant(now.last_event_at)} (${t(`${age} ago`, `vor ${age}`)})`;
}

export function freshness(entity) {
  const show = (now) =>
    facts(
      [t("Last event received", "Letztes Ereignis empfangen"), lastEvent(now)],
      [t("Backlog", "Rückstand"), lag(now.lag)],
      [t("Undelivered notices and alerts", "Nicht zugestellte Anzeigen und Warnungen"), number(now.undelivered)],
    );
  return card(t("How fresh the data is", "Aktualität der Daten"), loaded(entity.watch("forecast"), agesTable), loaded(entity.status, show));
}
