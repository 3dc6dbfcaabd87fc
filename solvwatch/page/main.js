import { LIVE, lostResource, watch, watching } from "./lib/api.js";
import { h, patch } from "./lib/dom.js";
import { linkTo, watchEntity } from "./lib/entity.js";
import { instant } from "./lib/format.js";
import { LANGUAGES, chooseLanguage, language, t } from "./lib/language.js";
import { regimeOf } from "./lib/regime.js";
import { drawWith, redraw } from "./lib/state.js";
import { actions, badge, callout, loaded, message, statusBadge } from "./lib/widgets.js";
import { doubtfulClock } from "./panels/clock.js";
import { pressingDuties } from "./panels/duties.js";
import { entities } from "./panels/entities.js";
import { unfiledNotices } from "./panels/filing.js";
import { liquidityBadge } from "./panels/liquidity/glance.js";
import { upload } from "./panels/loading/upload.js";
import { guide } from "./panels/setup/guide.js";
import { TABS } from "./tabs.js";

function place() {
  const [, view, id = "", tab = ""] = location.hash.split("/");
  try {
    return { view, id: decodeURIComponent(id), tab };
  } catch {
    return {};
  }
}

const heading = (text) => h("h1", { tabindex: -1 }, text);
const link = (href, text, isCurrent) => h("a", { href, "aria-current": isCurrent && "page" }, text);

function entityView(id, tabName) {
  const entity = watchEntity(id);
  const now = entity.status.data;
  const current = TABS.find((tab) => tab.name === tabName) ?? TABS[0];
  const listed = TABS.filter((tab) => tab === current || !tab.isFor || tab.isFor(entity));
  const tabs = listed.map((tab) => link(linkTo(id, tab.name), t(...tab.title), tab === current));
  const liquidity = liquidityBadge(entity);
  const badges = [now && statusBadge(now.status, liquidity && t("Capital", "Eigenkapital")), " ", liquidity];
  return [
    h("div", { class: "title" }, heading(entity.name), h("span", { role: "status" }, badges)),
    h("p", { class: "note" }, id, now && ` · ${t("as of", "Stand")} ${instant(now.as_of)} (Berlin)`),
    unfiledNotices(entity),
    pressingDuties(entity),
    regimeOf(now).banner(),
    h("nav", { class: "tabs", "aria-label": t("Sections", "Bereiche") }, tabs),
    h("div", { key: current.name, class: "panels" }, current.panels.map((panel) => panel(entity))),
  ];
}

function content({ view, id, tab }, known) {
  if (view === "entity" && id) return entityView(id, tab);
  if (view === "upload") return [heading(t("Load files", "Dateien laden")), h("div", { class: "panels" }, upload())];
  if (view === "setup") return [heading(t("Set-up", "Einrichtung")), guide(id, tab, known)];
  return loaded(known, (ids) => {
    if (ids.length) return [heading(t("All institutions", "Alle Institute")), entities(ids), actions(link("#/setup", t("Set up another institution", "Weiteres Institut einrichten")))];
    history.replaceState(null, "", "#/setup");
    redraw();
    return null;
  });
}

function connectionLost({ receivedAt, error }) {
  return callout(
    "bad",
    h("strong", {}, t("No connection to the monitor. ", "Keine Verbindung zum Monitor. ")),
    t("The figures below are not live. ", "Die Zahlen unten sind nicht aktuell. "),
    receivedAt && `${t("Last answer:", "Letzte Antwort:")} ${instant(receivedAt)}. `,
    t("The page keeps trying. ", "Die Seite versucht es weiter. "),
    error && message(error),
  );
}

function masthead(view, known, lost) {
  const languageButton = ([code, name]) => {
    const attributes = { lang: code, "aria-label": name, "aria-pressed": String(code === language) };
    return h("button", { type: "button", ...attributes, onclick: () => chooseLanguage(code) }, code.toUpperCase());
  };
  return h(
    "header",
    {},
    h("a", { class: "brand", href: "#/" }, h("img", { src: "page/icon.svg", alt: "" }), "solvwatch"),
    h(
      "nav",
      { "aria-label": t("Main", "Hauptmenü") },
      link("#/", t("All institutions", "Alle Institute"), !view),
      link("#/upload", t("Load files", "Dateien laden"), view === "upload"),
    ),
    h("span", { id: "connection" }, lost ? badge("bad", t("Not live", "Nicht aktuell")) : known.data && badge("good", "Live")),
    h("div", { class: "languages" }, Object.entries(LANGUAGES).map(languageButton)),
  );
}

function page() {
  const here = place();
  const known = watch("v1/entities", LIVE);
  const shown = content(here, known);
  const lost = lostResource();
  return h(
    "div",
    { id: "page" },
    masthead(here.view, known, lost),
    h("div", { class: "banner", role: "alert" }, lost && connectionLost(lost)),
    h("main", { key: `${here.view} ${here.id}`, class: lost && "stale" }, doubtfulClock(), shown),
  );
}

drawWith(() => {
  patch(document.getElementById("page"), watching(page));
  document.documentElement.lang = language;
  document.title = [document.querySelector("h1")?.textContent, "solvwatch"].filter(Boolean).join(" · ");
});

const revealTab = () => document.querySelector(".tabs [aria-current]")?.scrollIntoView({ block: "nearest", inline: "center" });

revealTab();
addEventListener("resize", redraw);
addEventListener("hashchange", () => {
  redraw();
  queueMicrotask(() => {
    revealTab();
    // The link that was followed may be gone; the keyboard then goes on from the new heading.
    if (document.activeElement === document.body) document.querySelector("h1")?.focus();
  });
});
