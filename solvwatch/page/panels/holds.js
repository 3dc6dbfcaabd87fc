// Notices that have not left: why, how to let them go, and the board's passage on measures.

import { act, post, postJson, reloadAll } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { instant } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { allNotices, daysOf } from "../lib/notices.js";
import { change, remembered } from "../lib/state.js";
import { actions, badge, card, confirmed, failure, field, form, message, note, opener, small, submit } from "../lib/widgets.js";
import { draftOf } from "./setup/editing.js";

const REASONS = {
  many_dates: ["Notices for more than three dates came at once.", "Es entstanden Anzeigen für mehr als drei Tage zugleich."],
  broker_downtime: ["The monitor was down, so events may still be missing.", "Der Monitor war außer Betrieb; es können noch Ereignisse fehlen."],
  restored: ["The data was rebuilt or restored.", "Der Datenbestand wurde neu aufgebaut oder zurückgespielt."],
  clock_jump: ["The clock has jumped.", "Die Uhr ist gesprungen."],
  other_rules: ["The close was restated under other rules.", "Der Abschluss wurde nach anderen Regeln neu berechnet."],
  negative_asset: ["An asset has a negative amount.", "Ein Vermögenswert hat einen negativen Betrag."],
};

function confirming(entity, notices, ask) {
  const words = {
    ask,
    consequence: t("The letters then go out and cannot be called back.", "Die Schreiben gehen dann hinaus und lassen sich nicht zurückholen."),
    confirm: t("The figures are right", "Die Zahlen stimmen"),
  };
  // The key names the notices, so the question is asked afresh when another one appears.
  const ids = notices.map((notice) => notice.id);
  const route = ids.length > 1 ? "notices/confirm" : `notices/${ids[0]}/confirm`;
  return confirmed([entity.id, "hold", ids], words, () => post(entity.path(route)));
}

export function heldNotices(entity) {
  const held = allNotices(entity).filter((notice) => notice.state === "held");
  if (!held.length) return null;
  const reasons = [...new Set(held.flatMap((notice) => notice.hold.reasons))];
  const until = instant(Math.min(...held.map((notice) => Date.parse(notice.hold.until))));
  return card(
    `${t("Held for a check", "Zur Prüfung angehalten")}: ${daysOf(held)}`,
    h("ul", {}, reasons.map((reason) => h("li", {}, worded(REASONS, reason)))),
    note(
      t(
        `No authority has these letters. If the figures are wrong, correct them, and none leaves. Otherwise the hold ends by itself on ${until}.`,
        `Keine Behörde hat diese Schreiben. Sind die Zahlen falsch, berichtigen Sie sie; dann geht keines hinaus. Andernfalls endet die Prüffrist am ${until} von selbst.`,
      ),
    ),
    confirming(entity, held, held.length > 1 ? t(`Confirm all ${held.length}`, `Alle ${held.length} bestätigen`) : t("Confirm", "Bestätigen")),
  );
}

export function holdState(entity, notice) {
  const { hold, cancelled } = notice;
  if (cancelled) return [badge("plain", t("Cancelled", "Storniert")), small(message(cancelled.reason)), small(instant(cancelled.at))];
  if (!hold) return null;
  if (notice.state === "held") {
    const isOneOfMany = allNotices(entity).filter((each) => each.state === "held").length > 1;
    return [
      badge("warn", t("Held", "Angehalten")),
      small(`${t("until", "bis")} ${instant(hold.until)}`),
      isOneOfMany && confirming(entity, [notice], t("Confirm", "Bestätigen")),
    ];
  }
  const ending = hold.confirmed ? [t("Confirmed", "Bestätigt"), hold.confirmed.by] : [t("The hold ran out", "Prüffrist abgelaufen")];
  return small([...ending, instant(hold.ended_at)].filter(Boolean).join(", "));
}

export function measures(entity, notice) {
  const title = t("Measures", "Maßnahmen");
  const canChange = ["held", "waiting"].includes(notice.state) && !notice.release?.signatures.length && "shortfall" in notice;
  if (!canChange && !notice.measures) return {};
  const key = [entity.id, "measures", notice.id];
  const { control, isOpen } = opener(key, title);
  if (!isOpen) return { control };
  if (!canChange) return { control, detail: h("p", { class: "passage" }, notice.measures) };
  const [draft, state] = [draftOf(key, { text: notice.measures ?? "" }), remembered(key, {})];
  const save = () => act(state, () => postJson(entity.path(`notices/${notice.id}/measures`), { text: draft.text }).then(reloadAll));
  const text = h("textarea", { name: "measures", class: "prose", rows: 5, maxlength: 4000, oninput: ({ target }) => change(draft, { text: target.value }) }, draft.text);
  const hint = t("In German. It stands in both letters; save it before they leave.", "Der Text steht in beiden Schreiben. Speichern Sie ihn, bevor sie hinausgehen.");
  const isSaved = notice.measures && notice.measures === draft.text;
  const detail = form(
    save,
    field(t("Measures taken or planned", "Ergriffene oder geplante Maßnahmen"), text, hint),
    failure(state.error),
    actions(submit(t("Save", "Speichern")), h("div", { role: "status" }, isSaved && badge("good", t("Saved", "Gespeichert")))),
  );
  return { control, detail };
}
