// The look at an upload: what is left to confirm, what it would do, and the button that applies it.

import { h } from "../../lib/dom.js";
import { linkTo } from "../../lib/entity.js";
import { date, instant, number } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { change } from "../../lib/state.js";
import { typeCounts } from "../../lib/vocabulary.js";
import { actions, button, callout, card, failure, message, opener, paged, small, table, tick } from "../../lib/widgets.js";
import { sealing } from "../sealing.js";
import { accounts } from "./accounts.js";
import { debtors } from "./debtors.js";
import { changes, ratios } from "./effect.js";
import { flagCallout, isGrave } from "./flags.js";
import { lacksDate, questions } from "./questions.js";

function faultsTable({ question }, faults) {
  const columns = [t("File", "Datei"), t("Row", "Zeile"), t("Column", "Spalte"), t("Fault", "Fehler")];
  const row = (fault) => ({ cells: [fault.file, fault.row ?? "–", fault.column ?? "–", message(fault.cause)] });
  return paged(["faults", question], faults, (page) => table(columns, page.map(row)));
}

function sampleTable(sample) {
  const written = ([name, value]) => `${name}: ${typeof value === "object" ? JSON.stringify(value).replaceAll(",", ", ") : value}`;
  const row = ({ type, entity, at, event_id: _, ...rest }) => ({ cells: [type, [entity, small(instant(at))], Object.entries(rest).map(written).join(" · ")] });
  return table([t("Type", "Typ"), t("Institution, valid from", "Institut, gültig ab"), t("Fields", "Felder")], sample.map(row), "sample");
}

function understood({ question, answer }) {
  const sample = opener("sample", t("A sample", "Ein Auszug"));
  return [
    h("h3", {}, t("What was understood", "Was erkannt wurde")),
    table([t("File", "Datei"), "Format", t("Content", "Inhalt")], answer.files.map((file) => ({ cells: [file.name, file.format ?? "–", typeCounts(file.by_type)] }))),
    paged(["notes", question], answer.notes, (page) => h("ul", {}, page.map((text) => h("li", {}, message(text))))),
    answer.sample.length > 0 && [sample.control, sample.isOpen && sampleTable(answer.sample)],
  ];
}

// The monitor words an open account or question as a fault, with advice for the mapping file.
function refusal(shown) {
  const { faults, questions: open, accounts: listed } = shown.answer;
  if (!open.length && !lacksDate(shown.answer) && !listed.some((account) => account.treatment === "unknown")) {
    const text = t("Nothing is applied while there are faults. Correct them, or skip bad rows.", "Solange es Fehler gibt, wird nichts übernommen. Korrigieren Sie sie oder überspringen Sie die Zeilen.");
    return [callout("bad", text), faultsTable(shown, faults)];
  }
  const details = opener("faults", t("The monitor's messages", "Meldungen des Monitors"));
  const text = t("The preview follows once all above is answered.", "Die Vorschau folgt, sobald oben alles beantwortet ist.");
  return [callout("open", text), details.control, details.isOpen && faultsTable(shown, faults)];
}

function verdict(draft) {
  const { shown } = draft;
  const { faults, files, effect } = shown.answer;
  const needsTick = effect?.flags.some(isGrave) ?? false;
  const isEmpty = files.every((file) => !file.events) && !effect?.removed_count;
  const isOff = faults.length > 0 || isEmpty || draft.isBusy || !draft.isCurrent || (needsTick && !shown.isChecked);
  return h(
    "section",
    { key: "verdict", class: draft.isCurrent ? "card" : "card stale" },
    h("h2", {}, t("What this load does", "Was dieser Import bewirkt")),
    h("div", { role: "status" }, faults.length > 0 ? refusal(shown) : small(t("This is a preview. Nothing has been applied yet.", "Dies ist eine Vorschau. Noch wurde nichts übernommen."))),
    effect && [h("div", { id: "flags", role: "alert" }, effect.flags.map(flagCallout)), ratios(effect), changes(effect)],
    understood(shown),
    actions(
      button(t("Apply", "Übernehmen"), () => draft.apply(), { isPrimary: true, isOff }),
      needsTick && tick(Boolean(shown.isChecked), t("I have checked what is marked red", "Ich habe die rot markierten Punkte geprüft"), (isChecked) => change(shown, { isChecked })),
    ),
    failure(draft.error),
  );
}

function receipt(shown) {
  const { receipt: { accepted, duplicates, rejected }, entity, effect } = shown.answer;
  if (rejected.length) return card(t("Nothing was applied", "Nichts wurde übernommen"), faultsTable(shown, rejected));
  const [fresh, known] = [accepted, duplicates].map(number);
  const link = (tab, text) => h("a", { class: "button", href: entity ? linkTo(entity, tab) : "#/" }, text);
  const isShort = effect?.on_date.after.status === "breach";
  return card(
    t("The load counts", "Der Import ist übernommen"),
    h("div", { role: "status" }, callout("good", t(`Applied: ${fresh} new, ${known} already known.`, `Übernommen: ${fresh} neu, ${known} schon bekannt.`))),
    effect && ratios(effect),
    isShort && callout("bad", t(`Own funds fall short on ${date(effect.date)}. A sealed day gets its notice under § 6.`, `Am ${date(effect.date)} reicht das Eigenkapital nicht. Ein festgeschriebener Tag erhält seine Anzeige nach § 6.`)),
    actions(link("", t("See the result", "Zum Ergebnis")), entity && !location.hash.endsWith("/loads") && link("loads", t("All loads", "Alle Importe"))),
    effect && sealing(entity, effect.date),
  );
}

export const review = (draft) => (draft.shown.answer.receipt ? receipt(draft.shown) : [questions(draft), accounts(draft), debtors(draft), verdict(draft)]);
