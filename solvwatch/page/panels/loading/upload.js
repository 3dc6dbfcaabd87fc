import { LIVE, watch } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { language, t } from "../../lib/language.js";
import { SOURCES } from "../../lib/vocabulary.js";
import { actions, card, download, failure, field, form, note, opener, options, select, submit, tick } from "../../lib/widgets.js";
import { draftFor } from "./draft.js";
import { review } from "./review.js";

function picker(draft, name, attributes) {
  const onchange = ({ target }) => {
    draft.choose(name, [...target.files]);
    target.value = ""; // or choosing the same file again, once corrected, would go unnoticed
  };
  const chosen = draft[name].map((file) => file.name).join(", ");
  const control = h("input", { type: "file", name, onchange, ...attributes });
  return h("span", { class: "picker" }, control, h("span", { class: "button" }, t("Choose …", "Auswählen …")), chosen);
}

const typed = (draft, name, value, attributes) =>
  h("input", { name, value, oninput: ({ target }) => draft.set({ [name]: target.value }), ...attributes });

function moreOptions(draft) {
  const separators = [["", t("Recognise it", "Erkennen")], ["comma", "1.234,56"], ["point", "1,234.56"]];
  return h(
    "div",
    { class: "fields" },
    field(t("Source", "Quelle"), typed(draft, "source", draft.source, { list: "sources" }), t("A snapshot covers only its own source", "Ein Gesamtbestand gilt nur für seine Quelle")),
    h("datalist", { id: "sources" }, options(SOURCES).map(([value, text]) => h("option", { value }, text))),
    field(t("Number format", "Zahlenformat"), select(draft.options.decimal, separators, (decimal) => draft.set({ decimal }))),
    field(t("Mapping file", "Zuordnungsdatei"), picker(draft, "mapping"), t("In place of the kept mapping", "Statt der gespeicherten Zuordnung")),
    tick(draft.options.skip_bad_rows, t("Skip bad rows", "Fehlerhafte Zeilen überspringen"), (isOn) => draft.set({ skip_bad_rows: isOn })),
  );
}

function entityField(draft) {
  const known = watch("v1/entities", LIVE).data;
  return [
    field(t("Institution's id", "Kennung des Instituts"), typed(draft, "entity", draft.options.entity, { list: "entities" }), t("For files that name none", "Für Dateien ohne diese Angabe")),
    h("datalist", { id: "entities" }, known?.map((id) => h("option", { value: id }))),
  ];
}

export function upload(entity) {
  const draft = draftFor(entity);
  const more = opener("upload", t("More options", "Weitere Optionen"));
  const snapshot = t("Full snapshot: remove positions that are not listed", "Gesamtbestand: nicht genannte Positionen entfernen");
  return [
    card(
      t("Load a trial balance or other files", "Saldenliste oder andere Dateien laden"),
      note(
        t(
          "As your accounting program exports them, in Excel or CSV. Also balance sheets, lists of term deposits, loans, Sparbriefe, holdings and open items, bank statements and rates.",
          "So, wie Ihre Buchhaltung sie ausgibt, als Excel oder CSV. Auch Bilanzen, Festgeld-, Depot-, Darlehens-, Sparbrief- und Offene-Posten-Listen, Kontoauszüge und Kurse.",
        ),
      ),
      form(
        () => draft.preview(),
        h(
          "div",
          { class: "fields" },
          field(t("Files", "Dateien"), picker(draft, "files", { multiple: true })),
          !entity && entityField(draft),
          field(t("Valid from (Berlin time)", "Gültig ab (Berliner Zeit)"), typed(draft, "at", draft.options.at, { type: "datetime-local" }), t("Only if the file states no date", "Nur wenn die Datei kein Datum nennt")),
          tick(draft.isSnapshot, snapshot, (isOn) => draft.set({ snapshot: isOn })),
        ),
        more.control,
        more.isOpen && moreOptions(draft),
        actions(
          submit(t("Preview", "Vorschau")),
          download(`v1/template.xlsx?language=${language}`, t("Download the template", "Vorlage herunterladen")),
          draft.isBusy && note(t("Working …", "Wird verarbeitet …")),
        ),
      ),
      !draft.shown && failure(draft.error),
    ),
    draft.shown && review(draft),
  ];
}
