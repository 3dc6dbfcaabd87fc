import { OFTEN, Slip, act, postJson, reloadAll, watch } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { instant, number, percent, typedRate } from "../../lib/format.js";
import { t, worded } from "../../lib/language.js";
import { change, remembered } from "../../lib/state.js";
import { actions, badge, card, choice, failure, field, form, input, loaded, note, opener, options, submit, table } from "../../lib/widgets.js";
import { draftOf } from "./editing.js";

const AUDIENCES = {
  mail_bafin: ["Letter to BaFin", "Schreiben an die BaFin"],
  mail_bundesbank: ["Letter to the Bundesbank", "Schreiben an die Bundesbank"],
  mail_internal: ["Internal alerts", "Interne Warnungen"],
};
const READERS = { false: ["the authorities", "die Behörden selbst"], true: ["the board's office", "das Vorstandsbüro"] };
const NOBODY = "-";

const listed = (addresses) => (addresses?.length ? addresses.join(", ") : t("nobody", "niemand"));
const asTyped = (addresses) => (addresses == null ? "" : addresses.join(", ") || NOBODY);

// Outlook copies recipients as "Name <address>; Name <address>".
function addressesOf(text) {
  if (!text.trim()) return null;
  if (/^\s*[-–]\s*$/.test(text)) return [];
  return text.replace(/[^<>;@]*<([^<>]+)>/g, " $1 ").split(/[\s,;]+/).filter(Boolean);
}

function levelsOf(text) {
  const read = (part) => {
    const level = typedRate(part);
    if (level == null) throw new Slip(t(`“${part}” is not clear. Write the levels like 9.5; 11.`, `„${part}“ ist nicht eindeutig. Schreiben Sie die Schwellen wie 9,5; 11.`));
    return level;
  };
  return text.replaceAll("%", " ").split(/,\s|[;\s]/).filter(Boolean).map(read);
}

function history(entity, changes) {
  const { control, isOpen } = opener([entity.id, "preference changes"], t(`Changes (${changes.length})`, `Änderungen (${changes.length})`));
  const or = (value, show) => (value == null ? t("default", "Vorgabe") : show(value));
  const row = ({ number: key, at, by, preferences: then }) => ({
    key,
    cells: [
      [instant(at), by].filter(Boolean).join(", "),
      ...Object.keys(AUDIENCES).map((name) => or(then[name], listed)),
      or(then.mail_to_office, (value) => worded(READERS, String(value))),
      then.warning_levels_pct.map(percent).join("; ") || "–",
    ],
  });
  const columns = [t("When, who", "Wann, wer"), ...Object.values(AUDIENCES).map((pair) => t(...pair)), t("Recipients are", "Empfänger sind"), t("Levels", "Schwellen")];
  return [actions(control), isOpen && table(columns, [...changes].reverse().map(row))];
}

function editing(entity, { own, defaults, changes, has_mail_server: hasMail }) {
  const key = [entity.id, "preferences"];
  const state = remembered(key, {});
  const draft = draftOf(key, {
    ...Object.fromEntries(Object.keys(AUDIENCES).map((name) => [name, asTyped(own[name])])),
    mail_to_office: String(own.mail_to_office ?? ""),
    levels: own.warning_levels_pct.map(number).join("; "),
  });
  const mail = () => ({
    ...Object.fromEntries(Object.keys(AUDIENCES).map((name) => [name, addressesOf(draft[name])])),
    mail_to_office: draft.mail_to_office ? draft.mail_to_office === "true" : null,
  });
  const save = () =>
    act(state, async () => {
      state.isSaved = false;
      await postJson(entity.path("preferences"), { ...(hasMail && mail()), warning_levels_pct: levelsOf(draft.levels) });
      state.isSaved = true;
      reloadAll();
    });
  const usual = (text) => `${t("Default", "Vorgabe")}: ${text}`;
  const recipients = ([name, title]) => field(t(...title), input(draft, name, { autocomplete: "off" }), usual(listed(defaults[name])));
  const readers = [["", usual(worded(READERS, String(defaults.mail_to_office)))], ...options(READERS)];
  const fields = [
    hasMail
      ? note(t("Mail addresses, parted by commas. An empty field takes the default; a dash means nobody.", "E-Mail-Adressen, durch Kommas getrennt. Ein leeres Feld übernimmt die Vorgabe; ein Strich bedeutet niemand."))
      : note(t("No mail server is set up, so letters go to the folder and must be sent by hand.", "Es ist kein Mailserver eingerichtet. Die Schreiben liegen im Ordner und sind von Hand zu versenden.")),
    h(
      "div",
      { class: "fields" },
      hasMail && Object.entries(AUDIENCES).map(recipients),
      hasMail && field(t("The letters' recipients are", "Empfänger der Schreiben sind"), choice(draft, "mail_to_office", readers), t("Mail to the office does not count as filed", "Eine E-Mail an das Büro gilt nicht als Einreichung")),
      field(t("Own warning levels in %", "Eigene Warnschwellen in %"), input(draft, "levels", { autocomplete: "off" }), t("Above 8.4, such as 9.5; 11", "Über 8,4, etwa 9,5; 11")),
    ),
  ];
  return [
    form(
      save,
      h("div", { oninput: ({ target }) => target.nodeName !== "SELECT" && change(state, { isSaved: false, error: null }) }, fields),
      failure(state.error),
      actions(submit(t("Save these settings", "Einstellungen speichern")), h("div", { role: "status" }, state.isSaved && badge("good", t("Settings saved", "Einstellungen übernommen")))),
    ),
    changes.length > 0 && history(entity, changes),
  ];
}

export const preferences = (entity) =>
  card(t("Recipients and warning levels", "Empfänger und Warnschwellen"), loaded(watch(entity.path("preferences"), OFTEN), (found) => editing(entity, found)));
