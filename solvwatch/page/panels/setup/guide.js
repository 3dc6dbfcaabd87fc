// The set-up, step by step for a new institution and as one tab afterwards.

import { LIVE, path, watch } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { t } from "../../lib/language.js";
import { regimeOf } from "../../lib/regime.js";
import { callout, loaded, note } from "../../lib/widgets.js";
import { upload } from "../loading/upload.js";
import { watchSetup } from "./editing.js";
import { institutionForm } from "./institution.js";
import { liquidityForms } from "./liquidity.js";
import { operatingYearsForm } from "./operating-years.js";
import { ownFundsForm } from "./own-funds.js";

const STEPS = [
  { name: "institution", title: ["Institution", "Institut"], show: (setup, given) => institutionForm({ ...given, stated: setup.institution }) },
  { name: "own_funds", title: ["Own funds", "Eigenkapital"], show: (setup, given) => ownFundsForm({ ...given, stated: setup.own_funds }) },
  {
    name: "operating_years",
    title: ["Operating years", "Geschäftsjahre"],
    show: (setup, given) => operatingYearsForm({ ...given, stated: setup.operating_years, needed: setup.years_needed }),
  },
  { name: "ledger", title: ["Trial balance", "Saldenliste"], show: (_, { id }) => upload(id) },
];

const linkToStep = (id, name) => `#/setup/${encodeURIComponent(id)}/${name}`;
const goingTo = (step) => (id) => location.assign(linkToStep(id, step.name));

function progress(id, current, missing) {
  const item = (step, place) => {
    const label = `${missing && !missing.includes(step.name) ? "✓" : `${place + 1}.`} ${t(...step.title)}`;
    return h(id ? "a" : "span", { href: id && linkToStep(id, step.name), "aria-current": step === current && "step" }, label);
  };
  return h("nav", { class: "tabs", "aria-label": t("Steps", "Schritte") }, STEPS.map(item));
}

function firstStep(known) {
  const welcome = t("Welcome. The monitor has no data yet. Four steps lead to your ratio.", "Willkommen. Der Monitor hat noch keine Daten. Vier Schritte führen zu Ihrer Quote.");
  return [
    progress(null, STEPS[0]),
    h(
      "div",
      { class: "panels" },
      !known.length && callout("plain", welcome),
      institutionForm({ known, next: goingTo(STEPS[1]) }),
      note(h("a", { href: "#/upload" }, t("I have all this in files, or want the Excel template", "Ich habe das alles in Dateien oder möchte die Excel-Vorlage"))),
    ),
  ];
}

export function guide(id, stepName, known) {
  if (!id) return loaded(known, firstStep);
  const [setup, status] = [watchSetup(id), watch(path(id, "status"), LIVE)];
  const step = STEPS.find(({ name }) => name === stepName) ?? STEPS[0];
  const next = goingTo(STEPS[STEPS.indexOf(step) + 1]);
  const show = (found) => loaded(status, (now) => step.show(found, { id, today: now.date, next }));
  return [note(setup.data?.institution?.name), progress(id, step, setup.data?.missing), h("div", { key: step.name, class: "panels" }, loaded(setup, show))];
}

export function setupForms(entity) {
  const forms = (setup) => (now) => {
    const [given, isGuided] = [{ id: entity.id, today: now.date }, regimeOf(now).hasGuidedSetup];
    return [STEPS.slice(0, isGuided ? -1 : 1).map((step) => step.show(setup, given)), isGuided && liquidityForms({ ...given, setup })];
  };
  return loaded(watchSetup(entity.id), (setup) => loaded(entity.status, forms(setup)));
}

export function unfinishedSetup(entity) {
  const now = entity.status.data;
  if (!(now?.gaps.length || now?.warnings.length) || !regimeOf(now).hasGuidedSetup) return null;
  const missing = watchSetup(entity.id).data?.missing ?? [];
  const open = STEPS.filter((step) => missing.includes(step.name));
  if (!open.length) return null;
  const text = `${t("Still to be set up", "Noch einzurichten")}: ${open.map((step) => t(...step.title)).join(", ")}. `;
  return callout("warn", text, h("a", { href: linkToStep(entity.id, open[0].name) }, t("Go on with the set-up", "Einrichtung fortsetzen")));
}
