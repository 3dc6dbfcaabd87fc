import { OFTEN, post, watch } from "../lib/api.js";
import { dayOf } from "../lib/days.js";
import { date, instant, number } from "../lib/format.js";
import { t } from "../lib/language.js";
import { sourceName, typeCounts } from "../lib/vocabulary.js";
import { badge, card, confirmed, loaded, note, paged, small, table } from "../lib/widgets.js";
import { refreshDrafts } from "./loading/draft.js";

const who = ({ by, at }) => small([by, instant(at)].filter(Boolean).join(", "));

function standing({ state, undone, replaced }) {
  if (state === "undone") return [badge("plain", t("Undone", "Zurückgenommen")), who(undone)];
  if (state === "replaced") return [badge("plain", t("Replaced", "Ersetzt")), replaced && who(replaced)];
  return badge("good", t("Counts", "Gilt"));
}

function changed({ by_type: types, duplicates, removed, removed_count: count }) {
  return [
    typeCounts(types),
    duplicates > 0 && small(`${t("Already known", "Schon bekannt")}: ${number(duplicates)}`),
    count > 0 && small(`${t("Removed", "Entfernt")} (${number(count)}): ${removed.join(", ")}${count > removed.length ? " …" : ""}`),
  ];
}

function undoing(entity, load) {
  const words = {
    ask: t("Undo", "Zurücknehmen"),
    consequence: t(
      "The load then counts as never sent. Sealed days are restated, and their notices corrected or withdrawn.",
      "Der Import gilt dann als nie gesendet. Festgeschriebene Tage werden berichtigt, ihre Anzeigen berichtigt oder zurückgenommen.",
    ),
    confirm: t("Undo this load", "Diesen Import zurücknehmen"),
  };
  return confirmed([entity.id, "undo", load.id], words, async () => {
    await post(entity.path(`loads/${encodeURIComponent(load.id)}/undo`));
    refreshDrafts();
  });
}

export function loads(entity) {
  const columns = [t("Files", "Dateien"), t("Snapshot of", "Gesamtbestand zum"), t("Changed", "Geändert"), t("State", "Stand"), ""];
  const row = (load) => ({
    key: load.id,
    cells: [
      [load.files.join(", ") || "–", who(load)],
      [load.snapshot_at ? date(dayOf(load.snapshot_at)) : "–", load.source && small(sourceName(load.source))],
      changed(load.changes),
      standing(load),
      load.state !== "undone" && undoing(entity, load),
    ],
  });
  const show = (list) =>
    list.length
      ? paged([entity.id, "loads"], [...list].reverse(), (page) => table(columns, page.map(row), "loads"))
      : note(t("Nothing has been loaded from files yet.", "Aus Dateien wurde noch nichts geladen."));
  return card(t("Loads so far", "Bisherige Importe"), loaded(watch(entity.path("loads"), OFTEN, entity.version), show));
}
