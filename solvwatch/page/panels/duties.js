// The one list of what is due and what was filed.

import { OFTEN, act, postJson, reloadAll, watch } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { linkTo } from "../lib/entity.js";
import { date, number, unknown } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { AUTHORITIES } from "../lib/notices.js";
import { remembered } from "../lib/state.js";
import { actions, badge, callout, card, choice, download, failure, field, figures, form, input, loaded, message, note, opener, options, paged, small, submit, table } from "../lib/widgets.js";
import { NOT_OWED, WAYS, whoHasIt } from "./filing.js";
import { sealedFigure } from "./liquidity/restated.js";

const STATES = {
  overdue: ["Overdue", "Überfällig"],
  restated: ["Restated since filing", "Nach Einreichung geändert"],
  due: ["Due", "Fällig"],
  upcoming: ["Upcoming", "Demnächst"],
  filed: ["Filed", "Eingereicht"],
  not_owed: ["Not owed", "Nicht erforderlich"],
};
const TONES = { overdue: "bad", restated: "warn", due: "warn", filed: "good" };
const OPEN = ["overdue", "restated", "due"];
const FORMS = { lv: "lv", euebw: "capital" };

const watchDuties = (entity) => watch(entity.path("duties"), OFTEN);
const isReport = (duty) => duty.kind in FORMS;

// Notices of a shortfall have a banner of their own.
export function pressingDuties(entity) {
  if (!entity.profile.data?.measures.some((name) => ["liquidity", "thresholds"].includes(name))) return null;
  const pressing = (duty) => (duty.kind === "kwg" ? OPEN.includes(duty.state) : isReport(duty) && ["overdue", "restated"].includes(duty.state));
  const found = (watchDuties(entity).data ?? []).filter(pressing);
  const line = (duty) => h("li", {}, `${worded(STATES, duty.state)}: `, message(duty.title), `, ${date(duty.date)}`);
  const link = h("a", { href: linkTo(entity.id, "duties") }, t("To the duties", "Zu den Pflichten"));
  return found.length > 0 && callout("warn", h("ul", { class: "bare" }, found.slice(0, 3).map(line)), link);
}

function papers(entity, duty) {
  if (!isReport(duty)) return h("a", { href: linkTo(entity.id, duty.kind === "kwg" ? "alerts" : "notices") }, t("To the letter", "Zum Schreiben"));
  if (!duty.revision) return duty.state !== "upcoming" && h("a", { href: linkTo(entity.id, "closes") }, t("To the closes", "Zu den Tagesabschlüssen"));
  const link = ([format, name]) => download(entity.path(`closes/${duty.date}/report.${format}`, { form: FORMS[duty.kind], revision: duty.revision }), name);
  return actions(Object.entries({ xlsx: "Excel", pdf: "PDF" }).map(link));
}

function changes(entity, duty) {
  const figure = (text) => (text == null ? unknown() : number(text));
  const columns = [t("Row", "Zeile"), figures(t("Filed", "Eingereicht")), figures(`Revision ${duty.revision}`)];
  const name = (field) => (duty.kind === "lv" ? sealedFigure(entity, field)[0] : field);
  const rows = (list) => table(columns, list.map((each) => ({ key: each.field, cells: [name(each.field), figure(each.before), figure(each.after)] })));
  return duty.changes.length > 0 && paged([entity.id, "changes", duty.id], duty.changes, rows, 10);
}

function recording(entity, duty) {
  const filed = isReport(duty) ? (duty.filed.bundesbank?.revision ?? 0) : 0;
  // Remembered when the form opens, so that a restatement meanwhile does not change what is recorded.
  const initial = { how: isReport(duty) ? "portal" : "post", revision: String(duty.revision ?? ""), authority: "", on: "", remark: "", by: "" };
  const state = remembered([entity.id, "duty", duty.id, filed], initial);
  const ways = [...options(WAYS), ...(duty.kind === "kwg" ? [[NOT_OWED, t("Not owed: the input was wrong", "Nicht erforderlich: Eingabefehler")]] : [])];
  const revisions = Array.from({ length: duty.revision - filed }, (_, back) => String(duty.revision - back)).map((each) => [each, each]);
  const hasRevision = isReport(duty) && revisions.length > 0;
  const save = () =>
    act(state, async () => {
      const remark = state.how !== NOT_OWED && state.remark.trim();
      await postJson(entity.path(`duties/${duty.id}/filed`), {
        how: remark ? `${worded(WAYS, state.how)}: ${remark}` : state.how,
        revision: (hasRevision && Number(state.revision)) || null,
        authority: state.authority || null,
        on: state.on || null,
        by: state.by.trim() || null,
      });
      reloadAll();
    });
  return form(
    save,
    h(
      "div",
      { class: "fields" },
      hasRevision && field("Revision", choice(state, "revision", revisions)),
      !isReport(duty) && field(t("Sent to", "Gesendet an"), choice(state, "authority", [["", t("Both authorities", "Beide Behörden")], ...Object.entries(AUTHORITIES)])),
      field(t("How", "Weg"), choice(state, "how", ways)),
      field(t("Sent on", "Gesendet am"), input(state, "on", { type: "date" }), t("If not today", "Falls nicht heute")),
      state.how !== NOT_OWED && field(t("Remark", "Bemerkung"), input(state, "remark", { maxlength: 170 })),
      field(t("Your name", "Ihr Name"), input(state, "by", { maxlength: 200 }), t("A named token's own name counts instead", "Bei einem persönlichen Token gilt dessen Name")),
    ),
    failure(state.error),
    actions(submit(t("Record as filed", "Als eingereicht vermerken"))),
  );
}

function row(entity, duty) {
  const isOpen = OPEN.includes(duty.state);
  const opening = opener([entity.id, "duty", duty.id, duty.state === "restated"], t("Record a filing", "Einreichung vermerken"));
  const isRecording = isOpen && opening.isOpen;
  return {
    key: duty.id,
    cells: [
      [h("div", {}, message(duty.title)), papers(entity, duty)],
      date(duty.date),
      duty.due ? date(duty.due) : t("Without delay", "Unverzüglich"),
      [badge(TONES[duty.state] ?? "plain", worded(STATES, duty.state)), duty.note && small(message(duty.note))],
      [Object.values(duty.filed).some(Boolean) && whoHasIt(entity, duty, "duties"), isOpen && opening.control],
    ],
    detail: (isRecording || duty.changes.length > 0) && [changes(entity, duty), isRecording && recording(entity, duty)],
  };
}

export function duties(entity) {
  const columns = [t("Report or notice", "Meldung oder Anzeige"), t("As of", "Stichtag"), t("Due by", "Frist"), t("State", "Stand"), t("Filing", "Einreichung")];
  const list = (found) =>
    found.length
      ? paged([entity.id, "duties"], found, (shown) => table(columns, shown.map((duty) => row(entity, duty)), "notices"))
      : note(t("Nothing is due, and nothing was filed.", "Nichts ist fällig, und nichts wurde eingereicht."));
  return card(
    t("Reports and notices", "Meldungen und Anzeigen"),
    note(t("The monitor submits no report. File it yourself and record that here; its reminders then end.", "Der Monitor reicht keine Meldung ein. Reichen Sie sie selbst ein, und vermerken Sie das hier; die Erinnerungen enden dann.")),
    loaded(watchDuties(entity), list),
  );
}
