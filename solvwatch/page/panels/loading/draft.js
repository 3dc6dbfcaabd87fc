// The upload that is being prepared: its files, what the user has confirmed, and the monitor's answer to both.

import { Slip, act, post, reloadAll } from "../../lib/api.js";
import { t } from "../../lib/language.js";
import { change } from "../../lib/state.js";

const TYPING_PAUSE = 350;
const END_OF_DAY = "T23:59:59"; // as for a date in a title, so that either file can replace the other

const nothingConfirmed = () => ({ assignments: {}, answers: {}, counterparties: {}, dating: {} });
// `source` and `snapshot` are null until the user sets them; until then, what was recognised decides.
const blankOptions = () => ({ entity: "", at: "", decimal: "", skip_bad_rows: false, source: null, snapshot: null });

const namesOf = (files) => files.map((file) => file.name).join("/");

class Draft {
  files = [];
  mapping = [];
  choices = 0;
  listForm = null; // a list is its own source, and a snapshot of it
  confirmed = nothingConfirmed();
  asked = new Map(); // the accounts that were new, each with its suggestion
  options = blankOptions();

  constructor(entity) {
    this.entity = entity;
  }

  get source() {
    return this.options.source ?? this.listForm ?? this.shown?.answer.source ?? "";
  }

  get isSnapshot() {
    return this.options.snapshot ?? Boolean(this.listForm ?? this.shown?.answer.snapshot);
  }

  // A preview counts only for the very files, options and confirmations that it was made from.
  get question() {
    return JSON.stringify([this.options, this.confirmed, this.choices]);
  }

  get isCurrent() {
    return this.shown?.question === this.question;
  }

  // What was said about one file, such as its date, must not pass unseen to next month's.
  choose(name, files) {
    if (this.shown?.answer.receipt) Object.assign(this, { mapping: [], asked: new Map(), confirmed: nothingConfirmed(), options: blankOptions() });
    if (name === "files") {
      // A corrected file keeps what was confirmed for it.
      if (namesOf(files) !== namesOf(this.files)) Object.assign(this, { asked: new Map(), confirmed: nothingConfirmed() });
      this.listForm = null;
    }
    change(this, { [name]: files, choices: this.choices + 1, shown: null, error: null });
    if (this.files.length) this.preview();
  }

  set(options) {
    if (this.shown?.answer.receipt) this.choose("files", []);
    if ("entity" in options || "source" in options) Object.assign(this, { confirmed: nothingConfirmed(), asked: new Map(), shown: null });
    change(this.options, options);
    this.previewSoon();
  }

  confirm(part, entries) {
    change(this.confirmed[part], entries);
    this.previewSoon();
  }

  previewSoon() {
    clearTimeout(this.timer);
    if (this.files.length && !this.shown?.answer.receipt) this.timer = setTimeout(() => this.preview(), TYPING_PAUSE);
  }

  // Copies, so that what is applied is what was previewed, even if a file is saved again meanwhile.
  async body() {
    const again = () => new Slip(t("Choose the files again; one has changed or is missing.", "Wählen Sie die Dateien erneut; eine wurde geändert oder fehlt."));
    if (!this.files.length) throw again();
    const body = new FormData();
    const { assignments, answers, counterparties, dating } = this.confirmed;
    const { entity, at, source, snapshot } = this.options;
    const fields = { ...this.options, at: at || (dating.day && dating.day + END_OF_DAY), entity: this.entity ?? entity, source: source?.trim() ?? this.listForm, snapshot: snapshot ?? (this.listForm && true) };
    const debtors = Object.values(counterparties).filter(isComplete);
    for (const [name, value] of Object.entries(fields)) if (value != null && value !== "") body.append(name, value);
    for (const [name, value] of Object.entries({ assignments, answers, counterparties: debtors })) {
      if (Object.keys(value).length) body.append(name, JSON.stringify(value));
    }
    for (const name of ["files", "mapping"]) {
      for (const file of this[name]) body.append(name, new Blob([await file.arrayBuffer().catch(() => Promise.reject(again()))]), file.name);
    }
    return body;
  }

  async preview() {
    if (this.isBusy) return this.previewSoon();
    await act(this, async () => {
      const [question, choices] = [this.question, this.choices];
      const ask = async () => {
        const body = await this.body();
        return { question, body, answer: await post("v1/uploads/preview", body) };
      };
      let shown = await ask();
      if (choices === this.choices && !this.listForm && shown.answer.list_form) {
        this.listForm = shown.answer.list_form;
        shown = await ask();
      }
      if (choices === this.choices) this.shown = shown;
    });
  }

  apply() {
    const { shown } = this;
    act(this, async () => {
      shown.answer = { ...(await post("v1/uploads", shown.body)), effect: shown.answer.effect };
      reloadAll();
    });
  }
}

export const isComplete = ({ sector, country }) => Boolean(sector) && /^[A-Z]{2}$/.test(country);

const drafts = new Map();

// Without an entity, the files or the form name it.
export function draftFor(entity) {
  if (!drafts.has(entity)) drafts.set(entity, new Draft(entity));
  return drafts.get(entity);
}

// After the book or the set-up may have changed, a receipt is put away and a preview is made again.
export function refreshDrafts() {
  for (const draft of drafts.values()) {
    if (draft.shown?.answer.receipt) draft.choose("files", []);
    draft.choices += 1;
    draft.previewSoon();
  }
}

addEventListener("hashchange", refreshDrafts);
