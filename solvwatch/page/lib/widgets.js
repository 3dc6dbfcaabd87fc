import { act, reloadAll } from "./api.js";
import { h } from "./dom.js";
import { number, signed } from "./format.js";
import { t, worded } from "./language.js";
import { change, remembered } from "./state.js";

const SIGNS = { good: "✓", warn: "▲", bad: "✕", open: "?", plain: "•" };
const TONES = { compliant: "good", warning: "warn", breach: "bad", incomplete: "open" };
const STATUSES = {
  compliant: ["Compliant", "Eingehalten"],
  warning: ["Warning", "Warnung"],
  breach: ["Breach", "Unterschreitung"],
  incomplete: ["Incomplete", "Unvollständig"],
};

const sign = (tone) => h("span", { class: "sign", "aria-hidden": "true" }, SIGNS[tone]);

export const badge = (tone, text) => h("span", { class: `badge ${tone}` }, sign(tone), text);
export const statusName = (status) => worded(STATUSES, status);
export const statusBadge = (status, measure) => badge(TONES[status] ?? "plain", (measure ? `${measure}: ` : "") + statusName(status));
export const callout = (tone, ...content) => h("div", { class: `callout ${tone}` }, sign(tone), h("div", {}, content));
export const note = (...content) => h("p", { class: "note" }, content);
export const small = (...content) => h("small", {}, content);
export const card = (title, ...content) => h("section", { class: "card" }, h("h2", {}, title), content);
export const actions = (...content) => h("div", { class: "actions" }, content);
export const download = (href, text) => h("a", { class: "button", href, download: true }, text);

// The monitor words its messages in the language that the page asks for.
export const message = (text) => h("span", { class: "message" }, text);
export const failure = (error) => error && h("div", { role: "alert" }, callout("bad", message(error)));

// Not `disabled`, which would take the keyboard's focus away.
export function button(text, onclick, { isPrimary, isOff, key } = {}) {
  const attributes = { type: "button", class: isPrimary ? "button primary" : "button" };
  return h("button", { ...attributes, ...(key && { key }), "aria-disabled": isOff && "true", onclick: isOff ? null : onclick }, text);
}

export function loaded(resource, show) {
  if (resource.data !== undefined) return show(resource.data);
  if (resource.error) return failure(resource.error);
  return note(resource.isLost ? t("No connection.", "Keine Verbindung.") : t("Loading …", "Wird geladen …"));
}

export const figures = (title) => ({ title, isFigure: true });
export const facts = (...pairs) =>
  h("dl", { class: "facts" }, pairs.map((pair) => pair && h("div", {}, h("dt", {}, pair[0]), h("dd", {}, pair[1]))));

// A row is { key, cells, detail, class }. On a phone each becomes a block, its cells labelled by column.
export function table(columns, rows, style = "") {
  const heads = columns.map((column) => (typeof column === "string" ? { title: column } : column));
  const align = (place) => heads[place].isFigure && "figure";
  const cell = (content, place) => h("td", { class: align(place), "data-label": heads[place].title }, h("div", {}, content));
  const body = rows.map(({ key, cells, detail, class: look }, place) => [
    h("tr", { key: `row ${key ?? place}`, class: look }, cells.map(cell)),
    detail && h("tr", { key: `detail ${key ?? place}`, class: "detail" }, h("td", { colspan: heads.length }, detail)),
  ]);
  const head = heads.map(({ title }, place) => h("th", { scope: "col", class: align(place) }, title));
  return h("table", { class: style }, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body));
}

export function opener(key, ...label) {
  const state = remembered(["open", key], { isOpen: false });
  const onclick = () => change(state, { isOpen: !state.isOpen });
  const control = h("button", { type: "button", class: "opener", "aria-expanded": String(state.isOpen), onclick }, label);
  return { control, isOpen: state.isOpen };
}

export const PAGE_SIZE = 20;
export const pageState = (key) => remembered(["page", key], { offset: 0 });

export function pager(state, total, size = PAGE_SIZE) {
  if (total <= size && !state.offset) return null;
  const end = Math.min(state.offset + size, total);
  const turn = (by) => () => change(state, { offset: state.offset + by });
  return actions(
    button(t("Previous", "Zurück"), turn(-size), { isOff: !state.offset }),
    h("span", { class: "note" }, `${number(Math.min(state.offset + 1, end))}–${number(end)} ${t("of", "von")} ${number(total)}`),
    button(t("Next", "Weiter"), turn(size), { isOff: end >= total }),
  );
}

export function paged(key, items, show, size = PAGE_SIZE) {
  const state = pageState(key);
  return [show(items.slice(state.offset, state.offset + size)), pager(state, items.length, size)];
}

export const field = (label, control, hint) =>
  h("label", { class: "field" }, h("span", {}, label), control, hint && small(hint));

export function input(state, name, attributes) {
  return h("input", { name, value: state[name], oninput: ({ target }) => change(state, { [name]: target.value }), ...attributes });
}

export function select(chosen, choices, choose, attributes) {
  const option = ([value, text]) => h("option", { key: value, value, selected: value === chosen }, text);
  return h("select", { onchange: ({ target }) => choose(target.value), ...attributes }, choices.map(option));
}

export const choice = (state, name, choices) => select(state[name], choices, (value) => change(state, { [name]: value }), { name });

export const tick = (checked, label, set) =>
  h("label", { class: "check" }, h("input", { type: "checkbox", checked, onchange: ({ target }) => set(target.checked) }), label);

export const checkbox = (state, name, label) => tick(state[name], label, (isOn) => change(state, { [name]: isOn }));

export function form(submit, ...content) {
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return h("form", { onsubmit }, content);
}

// For what cannot be taken back: the first button only asks, and `consequence` says what the second will do.
export function confirmed(key, { ask, consequence, confirm }, action) {
  const state = remembered(["confirm", key], {});
  const run = () =>
    act(state, async () => {
      await action();
      state.isAsking = false;
      reloadAll();
    });
  const toggle = () => change(state, { isAsking: !state.isAsking, error: null });
  return [
    state.isAsking && consequence && callout("warn", consequence),
    actions(
      button(state.isAsking ? t("Cancel", "Abbrechen") : `${ask} …`, toggle),
      state.isAsking && button(confirm, run, { isPrimary: true, isOff: state.isBusy }),
    ),
    failure(state.error),
  ];
}

export const options = (words) => Object.entries(words).map(([code, pair]) => [code, t(...pair)]);

export const submit = (text) => h("button", { class: "button primary" }, text);

const SUBJECTS = {
  trade: ["Trade", "Geschäft"],
  position: ["Position", "Position"],
  own_funds: ["Own funds", "Eigenkapital"],
  row: ["Row", "Zeile"],
  operational: ["Operational risk", "Operationelles Risiko"],
  market: ["Market risk", "Marktrisiken"],
  overheads: ["Overheads", "Verwaltungskosten"],
  fx_rates: ["Rate of", "Kurs für"],
  price: ["Price of", "Preis für"],
  rent: ["Rent", "Miete"],
};

export const subjectName = (subject) => subject.replace(/^([^:]*):?/, (_, type) => `${worded(SUBJECTS, type)} `).trim();

export function causes(list) {
  const cells = (cause) => [subjectName(cause.subject), message(cause.reason), signed(cause.amount)];
  const columns = [t("Cause", "Ursache"), t("Reason", "Grund"), figures(t("Effect", "Wirkung"))];
  return list.length > 0 && table(columns, list.map((cause) => ({ cells: cells(cause) })));
}
