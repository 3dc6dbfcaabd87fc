// What every panel gets: one entity's status, its profile, and the way to its other routes.

import { COSTLY, LIVE, OFTEN, path, watch } from "./api.js";
import { fromCents, isZero, percent, toCents } from "./format.js";
import { t } from "./language.js";

// WuSolvV § 2(1) and (3), SolvV § 2(5)
export const MINIMUM_PCT = "8";
export const WARNING_PCT = "8.4";

export const linkTo = (id, tab = "") => `#/entity/${encodeURIComponent(id)}/${tab}`;

export function watchEntity(id) {
  const status = watch(path(id, "status"), LIVE);
  const now = status.data;
  const version = now && JSON.stringify([now.last_event_at, now.date, now.rows, now.status, now.tests, now.open_rejects]);
  const profile = watch(path(id, "profile"), COSTLY, version);
  return {
    id,
    status,
    profile,
    version,
    name: profile.data?.name ?? id,
    path: (rest, query) => path(id, rest, query),
    // Calculated answers are loaded again when the status changes, so they wait for the first one.
    watch: (rest, query, pace = COSTLY) => (now ? watch(path(id, rest, query), pace, version) : status),
    closes: () => watch(path(id, "closes"), OFTEN),
    row: (number) => profile.data?.form.find((row) => row.number === number),
  };
}

export const labelOf = (row) => t(row.label_en, row.label_de);

// The own funds above those that the ratio needs, rounded down to the cent.
export function headroom(result, ratioPct) {
  if (result.own_funds == null) return null;
  if (ratioPct === MINIMUM_PCT) return result.surplus;
  const minimum = toCents(MINIMUM_PCT);
  const needed = (toCents(result.requirement) * toCents(ratioPct) + minimum - 1n) / minimum;
  return fromCents(toCents(result.own_funds) - needed);
}

// A requirement of 0.00 beside gaps is only the sum of nothing known. A forecast's day has a status, but no gaps.
export const requirementOf = (result) =>
  isZero(result.requirement) && (result.gaps?.length || result.status === "incomplete") ? null : result.requirement;

export const ratioOf = (result) =>
  result.ratio_pct == null && result.own_funds != null && requirementOf(result) != null
    ? t("no requirement", "keine Anforderung")
    : percent(result.ratio_pct);
