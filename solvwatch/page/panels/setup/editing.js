// What the forms of the set-up share: a draft of what is typed, amounts that are read back, and saving.

import { COSTLY, Slip, act, path, postJson, reloadAll, watch } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { amount, number, typedAmount } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { change, remembered } from "../../lib/state.js";
import { actions, badge, callout, failure, field, form, input, submit } from "../../lib/widgets.js";

export const watchSetup = (id) => watch(path(id, "setup"), COSTLY);

// The draft starts afresh whenever what is stored changes, so a form never saves figures that are outdated.
export function draftOf(key, stored) {
  const draft = remembered(["draft", key], {});
  const version = JSON.stringify(stored);
  if (draft.version !== version) Object.assign(draft, { version, typed: { ...stored } });
  return draft.typed;
}

export const asTyped = (decimal) => (decimal == null ? "" : number(decimal.includes(".") ? decimal : `${decimal}.00`));

const likeThis = () => t(`Write it like ${number("1234567.89")}.`, `Schreiben Sie den Betrag wie ${number("1234567.89")}.`);

export function amountField(draft, name, label, { hint, onpaste, ...reading } = {}) {
  const read = typedAmount(draft[name], reading);
  const isUnclear = read == null && draft[name].trim() !== "";
  const attributes = { inputmode: "decimal", autocomplete: "off", class: "figure", "aria-invalid": isUnclear && "true", onpaste };
  const echo = isUnclear ? h("span", { class: "unclear" }, likeThis()) : read && `= ${amount(read)}`;
  return field(label, input(draft, name, attributes), [h("span", { class: "echo" }, echo), hint]);
}

// Null for an empty field that may be empty.
export function amountOf(text, label, { isOptional, ...reading } = {}) {
  if (text.trim() === "") {
    if (isOptional) return null;
    throw new Slip(`${label}: ${t("the amount is missing. Write 0 if there is none.", "Der Betrag fehlt. Schreiben Sie 0, wenn es keinen gibt.")}`);
  }
  const read = typedAmount(text, reading);
  if (read == null) throw new Slip(`${label}: ${t(`“${text}” is not clear.`, `„${text}“ ist nicht eindeutig.`)} ${likeThis()}`);
  return read;
}

// Drawing the form anew between its input and its change would undo the pick.
const isPicked = (control) => control.nodeName === "SELECT" || control.type === "checkbox";

// `read` gives the entity and what to state, or throws a Slip. `next` goes on to the next step of a guided set-up.
export function savingForm(key, read, next, ...content) {
  const state = remembered(["saving", key], {});
  const save = () =>
    act(state, async () => {
      state.saved = null;
      const [id, statement] = read();
      state.saved = await postJson(path(id, "setup"), statement);
      reloadAll();
      if (!next || state.saved.superseded.length) return;
      state.saved = null;
      next(id);
    });
  const edited = () => change(state, { saved: null, error: null });
  const outcome = state.saved?.superseded.length
    ? callout(
        "warn",
        t(
          "Saved for the earlier date. From their own date on, the figures shown here still count.",
          "Für das frühere Datum gespeichert. Ab ihrem eigenen Datum gelten weiter die bisherigen Angaben.",
        ),
      )
    : state.saved && badge("good", t("Saved", "Gespeichert"));
  return form(
    save,
    h("div", { oninput: ({ target }) => !isPicked(target) && edited(), onchange: ({ target }) => target.type === "checkbox" && edited() }, content),
    failure(state.error),
    actions(submit(next ? t("Save and go on", "Speichern und weiter") : t("Save", "Speichern")), h("div", { role: "status" }, outcome)),
  );
}
