// A panel names what it needs with `watch`. Whatever the last drawing named is kept up to date.

import { language, t } from "./language.js";
import { change, redraw } from "./state.js";

export const LIVE = { every: 2000, patience: 10000, isLive: true };
export const OFTEN = { every: 5000, patience: 30000 };
export const COSTLY = { every: 60000, patience: 180000 };
export const SEALED = { every: Infinity, patience: 180000 };

const TICK = 500;
const RETRY = 3000;
const REST_PER_LOAD = 4; // a busy feed must not keep the monitor calculating for this page

const resources = new Map();
let watched = new Set();

export function path(entity, rest, query = {}) {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null && value !== ""));
  return `v1/entities/${encodeURIComponent(entity)}/${rest}${String(given) && `?${given}`}`;
}

class Refusal extends Error {
  constructor(status, answer) {
    super(answer?.error ?? `HTTP ${status}`);
    Object.assign(this, { status, answer });
  }
}

// What the page itself refuses, in the reader's language.
export class Slip extends Error {}

async function call(address, options) {
  // Without the user name and password that the page's own address may hold, which fetch refuses.
  const response = await fetch(new URL(address, location.origin + location.pathname), { ...options, headers: { "Accept-Language": language } });
  if (response.ok) return response.json();
  throw new Refusal(response.status, await response.json().catch(() => null));
}

export const post = (address, body) => call(address, { method: "POST", body });
export const postJson = (address, value) => post(address, new Blob([JSON.stringify(value)], { type: "application/json" }));

async function load(resource) {
  const { version, pace } = resource;
  resource.language = language;
  const started = performance.now();
  let pause = pace.every;
  Object.assign(resource, { isLoading: true, isOutdated: false });
  try {
    const data = await call(resource.address, { signal: AbortSignal.timeout(pace.patience) });
    Object.assign(resource, { data, error: null, isLost: false, receivedAt: Date.now() });
  } catch (error) {
    const isLost = !error.status || (pace.isLive === true && (error.status > 500 || error.status === 401));
    Object.assign(resource, { error: error.status ? error.message : null, isLost });
    if (!isLost) resource.data = undefined;
    pause = error.status < 500 ? Math.min(pace.every, COSTLY.every) : RETRY;
  }
  const now = performance.now();
  change(resource, {
    isLoading: false,
    loadedVersion: version,
    dueAt: now + pause,
    restedAt: now + (now - started) * REST_PER_LOAD,
  });
}

function loadIfDue(resource) {
  const now = performance.now();
  const hasChanged = resource.version !== resource.loadedVersion && now >= resource.restedAt;
  if (!resource.isLoading && (resource.isOutdated || resource.language !== language || hasChanged || now >= resource.dueAt)) load(resource);
}

// A new `version` loads it again before its time.
export function watch(address, pace, version) {
  if (!resources.has(address)) resources.set(address, { address, pace, isOutdated: true });
  const resource = Object.assign(resources.get(address), { version });
  watched.add(resource);
  loadIfDue(resource);
  return resource;
}

// What a drawing no longer names is forgotten, so that old figures never come back as live ones.
export function watching(draw) {
  watched = new Set();
  const drawn = draw();
  for (const [address, resource] of resources) if (!watched.has(resource)) resources.delete(address);
  return drawn;
}

// Also true after the computer slept, or the tab was hidden, until the next answer.
const isOverdue = ({ pace, receivedAt }) => pace.isLive && Date.now() - receivedAt > pace.every + pace.patience;

export const lostResource = () => [...watched].find((each) => each.isLost || isOverdue(each));

export function reloadAll() {
  for (const resource of watched) resource.isOutdated = true;
  redraw();
}

// Runs what a button asks for, and keeps `isBusy` and `error` in `state`.
export async function act(state, action) {
  if (state.isBusy) return;
  change(state, { isBusy: true, error: null });
  try {
    await action();
  } catch (error) {
    state.error = error.status || error instanceof Slip
      ? error.message
      : t("The monitor did not answer. Please try again.", "Der Monitor hat nicht geantwortet. Bitte wiederholen.");
  }
  change(state, { isBusy: false });
}

function tick() {
  if (document.hidden) return;
  watched.forEach(loadIfDue);
  if ([...watched].some(isOverdue)) redraw();
}

setInterval(tick, TICK);
document.addEventListener("visibilitychange", tick);
