import { OFTEN, post, watch } from "../lib/api.js";
import { amount, cited, date, instant } from "../lib/format.js";
import { t, worded } from "../lib/language.js";
import { actions, badge, card, confirmed, download, figures, loaded, note, paged, small, table } from "../lib/widgets.js";
import { deliveries } from "./deliveries.js";

const AUTHORITIES = { bafin: "BaFin", bundesbank: "Bundesbank" };
const KINDS = {
  breach: ["Breach", "Unterschreitung"],
  correction: ["Correction", "Berichtigung"],
  withdrawal: ["Withdrawal", "Rücknahme"],
  backtest_exception: ["Back-test exception", "Ausnahme im Rückvergleich"],
};

function releasing(entity, notice) {
  const words = { ask: t("Release", "Freigeben"), confirm: t("Release in my name", "In meinem Namen freigeben") };
  return confirmed([entity.id, "release", notice.id], words, () => post(entity.path(`notices/${notice.id}/release`)));
}

function release(entity, notice) {
  if (!notice.release) return t("Not needed", "Nicht nötig");
  const isWaiting = notice.release.state === "waiting";
  return [
    isWaiting ? badge("warn", t("Waiting for two people", "Wartet auf zwei Personen")) : badge("good", t("Released", "Freigegeben")),
    notice.release.signatures.map(({ by, at }) => small(`${by}, ${instant(at)}`)),
    isWaiting && releasing(entity, notice),
  ];
}

const failed = (test) => small(`${cited(test.paragraph)}: ${amount(test.shortfall)}`);

function listing(entity, route, list) {
  const letter = (notice) => ([code, name]) => download(entity.path(`${route}/${notice.id}/${code}.pdf`), `${name} (PDF)`);
  const row = (notice) => ({
    key: notice.id,
    cells: [
      [date(notice.date), small(`Revision ${notice.revision}`)],
      [worded(KINDS, notice.kind), notice.provisional && small(t("provisional", "vorläufig"))],
      "shortfall" in notice ? [amount(notice.shortfall), notice.failed_tests?.map(failed)] : "–",
      actions(Object.entries(AUTHORITIES).map(letter(notice))),
      deliveries(notice.deliveries),
      release(entity, notice),
    ],
  });
  const columns = [
    t("Close", "Abschluss"),
    t("Kind", "Art"),
    figures(t("Shortfall", "Fehlbetrag")),
    t("Letters", "Schreiben"),
    t("Deliveries", "Zustellung"),
    t("Release", "Freigabe"),
  ];
  if (!list.length) return note(t("There is none.", "Es gibt keine."));
  return paged([entity.id, route], [...list].reverse(), (page) => table(columns, page.map(row)));
}

export function notices(entity) {
  const section = (title, route) => card(title, loaded(watch(entity.path(route), OFTEN), (list) => listing(entity, route, list)));
  return [
    section(t("Notices of a shortfall", "Anzeigen einer Unterschreitung"), "notices"),
    section(t("Notices from the back-test", "Anzeigen aus dem Rückvergleich"), "backtest-notices"),
  ];
}
