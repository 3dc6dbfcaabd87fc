import { post } from "../lib/api.js";
import { amount, cited, date, instant } from "../lib/format.js";
import { t } from "../lib/language.js";
import { AUTHORITIES, noticeKind, watchNotices } from "../lib/notices.js";
import { actions, badge, card, confirmed, download, figures, loaded, note, paged, small, table } from "../lib/widgets.js";
import { deliveries } from "./deliveries.js";
import { whoHasIt } from "./filing.js";
import { holdState, measures } from "./holds.js";

function releasing(entity, notice) {
  const words = { ask: t("Release", "Freigeben"), confirm: t("Release in my name", "In meinem Namen freigeben") };
  return confirmed([entity.id, "release", notice.id], words, () => post(entity.path(`notices/${notice.id}/release`)));
}

function release(entity, notice) {
  if (!notice.release || notice.cancelled) return null;
  const isWaiting = notice.release.state === "waiting";
  return [
    isWaiting ? badge("warn", t("Waiting for two people", "Wartet auf zwei Personen")) : badge("plain", t("Released", "Freigegeben")),
    notice.release.signatures.map(({ by, at }) => small(`${by}, ${instant(at)}`)),
    isWaiting && releasing(entity, notice),
  ];
}

const failed = (test) => small(`${cited(test.paragraph)}: ${amount(test.shortfall)}`);

function listing(entity, route, list) {
  const letter = (notice) => ([code, name]) => download(entity.path(`${route}/${notice.id}/${code}.pdf`, { joint: notice.together.length > 1 || null }), `${name} (PDF)`);
  const shared = ({ together: { length } }) => length > 1 && small(t(`One letter for ${length} notices`, `Ein Schreiben für ${length} Anzeigen`));
  const row = (notice) => {
    const passage = measures(entity, notice);
    return {
      key: notice.id,
      class: notice.cancelled && "zero",
      cells: [
        [date(notice.date), small(`Revision ${notice.revision}`)],
        [noticeKind(notice), small(notice.provisional && t("provisional", "vorläufig")), holdState(entity, notice), release(entity, notice)],
        "shortfall" in notice ? [amount(notice.shortfall), notice.failed_tests?.map(failed)] : "–",
        notice.cancelled ? "–" : [actions(Object.entries(AUTHORITIES).map(letter(notice))), shared(notice), passage.control],
        whoHasIt(entity, notice),
        notice.cancelled ? "–" : deliveries(notice.deliveries),
      ],
      detail: !notice.cancelled && passage.detail,
    };
  };
  const columns = [
    t("Close", "Abschluss"),
    t("Kind", "Art"),
    figures(t("Shortfall", "Fehlbetrag")),
    t("Letters", "Schreiben"),
    t("Authorities", "Behörden"),
    t("Channels", "Versandwege"),
  ];
  if (!list.length) return note(t("There is none.", "Es gibt keine."));
  return paged([entity.id, route], [...list].reverse(), (page) => table(columns, page.map(row), "notices"));
}

export function notices(entity) {
  const section = (title, route) => card(title, loaded(watchNotices(entity, route), (list) => listing(entity, route, list)));
  return [
    section(t("Notices of a shortfall", "Anzeigen einer Unterschreitung"), "notices"),
    section(t("Notices from the back-test", "Anzeigen aus dem Rückvergleich"), "backtest-notices"),
  ];
}
