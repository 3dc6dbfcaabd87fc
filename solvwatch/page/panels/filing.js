// Whether each authority has a letter, and how a person records that.

import { Slip, act, postJson, reloadAll } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { linkTo } from "../lib/entity.js";
import { amount, date, instant } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { AUTHORITIES, allNotices, daysOf, isUnfiled, lacking, noticeKind } from "../lib/notices.js";
import { change, remembered } from "../lib/state.js";
import { actions, badge, button, callout, card, choice, confirmed, failure, field, form, input, note, opener, options, small, submit, tick } from "../lib/widgets.js";

export const WAYS = { post: ["By post", "Per Post"], portal: ["Through the portal", "Über das Portal"] };
export const NOT_OWED = "not_owed";

export function unfiledNotices(entity) {
  const open = allNotices(entity).filter(isUnfiled);
  if (!open.length) return null;
  const line = (label, notices) => notices.length > 0 && h("li", {}, `${label}: ${daysOf(notices)}`);
  const inState = (state) => open.filter((notice) => notice.state === state);
  const missing = ([code, name]) =>
    line(t(`Not recorded as filed with ${name}`, `Keine Einreichung bei der ${name} vermerkt`), inState("issued").filter((notice) => !notice.filed[code]));
  const title =
    open.length === 1
      ? t("A notice has not been filed. ", "Eine Anzeige ist noch nicht eingereicht. ")
      : t(`${open.length} notices have not been filed. `, `${open.length} Anzeigen sind noch nicht eingereicht. `);
  return h(
    "div",
    { class: "unfiled" },
    callout(
      "bad",
      h("strong", {}, title),
      h("a", { href: linkTo(entity.id, "notices") }, t("To the letters", "Zu den Schreiben")),
      h(
        "ul",
        {},
        line(t("Held for a check", "Zur Prüfung angehalten"), inState("held")),
        line(t("Waiting for release", "Wartet auf Freigabe"), inState("waiting")),
        Object.entries(AUTHORITIES).map(missing),
      ),
    ),
  );
}

function takingBack(entity, route, authority) {
  const key = [entity.id, "take back", route, authority];
  const draft = remembered(key, { reason: "" });
  const { control, isOpen } = opener(key, small(t("Recorded by mistake?", "Irrtümlich vermerkt?")));
  const words = { ask: t("Take back", "Vermerk zurücknehmen"), confirm: t("Take it back", "Jetzt zurücknehmen") };
  const send = () => {
    if (!draft.reason.trim()) throw new Slip(t("The reason is missing.", "Der Grund fehlt."));
    return postJson(entity.path(`${route}/unfiled`), { authority, reason: draft.reason });
  };
  return [control, isOpen && [field(t("Reason", "Grund"), input(draft, "reason", { maxlength: 200 })), confirmed(key, words, send)]];
}

function particulars(filing, isMail) {
  const how = isMail ? filing.how.replace(/^mail:/, t("By mail to", "Per E-Mail an")) : Object.hasOwn(WAYS, filing.how) ? worded(WAYS, filing.how) : filing.how;
  const parts = [filing.revision && `Revision ${filing.revision}`, how !== NOT_OWED && how, !isMail && filing.by, filing.on ? date(filing.on) : instant(filing.at)];
  return small(parts.filter(Boolean).join(", "));
}

// Of a notice, or of any line of the list of duties.
export function whoHasIt(entity, duty, routes = "notices") {
  if (duty.state === "cancelled") return t("Needs no filing", "Keine Einreichung nötig");
  const item = (code) => {
    const [name, filing] = [AUTHORITIES[code], duty.filed[code]];
    if (!filing) return h("li", {}, badge("bad", t(`${name}: not filed`, `${name}: nicht eingereicht`)));
    const isMail = filing.by === `mail-${code}`;
    return h(
      "li",
      {},
      filing.how === NOT_OWED ? badge("plain", t(`${name}: not owed`, `${name}: nicht erforderlich`)) : badge("good", t(`${name}: filed`, `${name}: eingereicht`)),
      [...(filing.earlier ?? []), filing].map((each) => particulars(each, isMail)),
      !isMail && takingBack(entity, `${routes}/${duty.id}`, code),
    );
  };
  return h("ul", { class: "bare" }, (duty.authorities ?? Object.keys(AUTHORITIES)).map(item));
}

export function recordFiling(entity) {
  const open = allNotices(entity).filter((notice) => notice.state === "issued" && isUnfiled(notice));
  if (!open.length) return null;
  const state = remembered([entity.id, "filing"], { notices: [], authorities: [], how: "post", remark: "", by: "" });
  const ticking = (list, value, label) =>
    tick(state[list].includes(value), label, (isOn) => change(state, { error: null, [list]: [...state[list].filter((each) => each !== value), ...(isOn ? [value] : [])] }));
  const save = () =>
    act(state, async () => {
      const chosen = open.filter((notice) => state.notices.includes(notice.id));
      if (!chosen.length || !state.authorities.length) {
        throw new Slip(t("Tick the notices and the authorities.", "Kreuzen Sie die Anzeigen und die Behörden an."));
      }
      const remark = state.remark.trim();
      const stated = { how: remark ? `${worded(WAYS, state.how)}: ${remark}` : state.how, by: state.by.trim() || null };
      try {
        for (const notice of chosen) {
          for (const authority of lacking(notice).filter((code) => state.authorities.includes(code))) {
            await postJson(entity.path(`notices/${notice.id}/filed`), { authority, ...stated });
          }
        }
        Object.assign(state, { notices: [], authorities: [], remark: "" });
      } finally {
        reloadAll();
      }
    });
  const label = (notice) => [date(notice.date), noticeKind(notice), "shortfall" in notice && amount(notice.shortfall)].filter(Boolean).join(" · ");
  const tickAll = () => change(state, { notices: open.map((notice) => notice.id) });
  return card(
    t("Record a filing", "Einreichung vermerken"),
    note(t("A letter in the folder has reached no authority. Send it, then record that here.", "Ein Schreiben im Ordner hat keine Behörde erreicht. Senden Sie es ab, und vermerken Sie das hier.")),
    form(
      save,
      open.map((notice) => h("div", { key: notice.id }, ticking("notices", notice.id, label(notice)))),
      open.length > 1 && actions(button(t("Tick all", "Alle ankreuzen"), tickAll)),
      h("div", { class: "fields" }, Object.entries(AUTHORITIES).map(([code, name]) => ticking("authorities", code, t(`Sent to ${name}`, `An die ${name} gesendet`)))),
      h(
        "div",
        { class: "fields" },
        field(t("How", "Weg"), choice(state, "how", options(WAYS))),
        field(t("Remark", "Bemerkung"), input(state, "remark", { maxlength: 170 }), t("Such as the day, or a receipt's number", "Etwa der Tag oder die Sendungsnummer")),
        field(t("Your name", "Ihr Name"), input(state, "by", { maxlength: 200 }), t("A named token's own name counts instead", "Bei einem persönlichen Token gilt dessen Name")),
      ),
      failure(state.error),
      actions(submit(t("Record as filed", "Als eingereicht vermerken"))),
    ),
  );
}
