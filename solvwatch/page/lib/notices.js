// What the panels on notices share.

import { OFTEN, watch } from "./api.js";
import { date } from "./format.js";
import { t, worded } from "./language.js";

export const AUTHORITIES = { bafin: "BaFin", bundesbank: "Bundesbank" };

const KINDS = {
  breach: ["Breach", "Unterschreitung"],
  correction: ["Correction", "Berichtigung"],
  withdrawal: ["Withdrawal", "Rücknahme"],
  backtest_exception: ["Back-test exception", "Ausnahme im Rückvergleich"],
};

export const noticeKind = (notice) => worded(KINDS, notice.kind);

export const watchNotices = (entity, route) => watch(entity.path(route), OFTEN);

export const allNotices = (entity) => ["notices", "backtest-notices"].flatMap((route) => watchNotices(entity, route).data ?? []);

export const lacking = (notice) => Object.keys(AUTHORITIES).filter((code) => !notice.filed[code]);

export const isUnfiled = (notice) => notice.state !== "cancelled" && lacking(notice).length > 0;

export function daysOf(notices) {
  const days = [...new Set(notices.map((notice) => notice.date))].sort();
  if (days.length <= 3) return days.map(date).join(", ");
  const [first, last] = [days[0], days.at(-1)].map(date);
  return t(`${days.length} days from ${first} to ${last}`, `${days.length} Tage vom ${first} bis ${last}`);
}
