import { OFTEN, Slip, act, postJson, reloadAll, watch } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { instant, number } from "../lib/format.js";
import { t } from "../lib/language.js";
import { regimeOf } from "../lib/regime.js";
import { remembered } from "../lib/state.js";
import { badge, button, card, failure, field, input, loaded, message, note, paged, small, table } from "../lib/widgets.js";
import { hasLiquidity } from "./liquidity/reading.js";

// By the part of a finding's subject before the colon.
const REMEDIES = {
  entity: ["Load the institution's name and settings (type entity).", "Laden Sie Name und Einstellungen des Instituts (Typ entity)."],
  own_funds: ["Load member capital and reserves (type own_funds).", "Laden Sie Geschäftsguthaben und Rücklagen (Typ own_funds)."],
  operating_year: [
    "Load savings deposits, bank liabilities and interest of the last three years (type operating_year).",
    "Laden Sie Spareinlagen, Bankverbindlichkeiten und Zinsen der letzten drei Jahre (Typ operating_year).",
  ],
  observation_days: ["State observation_days in the institution's settings.", "Geben Sie observation_days in den Einstellungen des Instituts an."],
  counterparty: ["Load this counterparty with its sector and country.", "Laden Sie diese Gegenpartei mit Sektor und Land."],
  fx_rates: ["Load a current rate, for example the ECB's daily file.", "Laden Sie einen aktuellen Devisenkurs, etwa die Tagesdatei der EZB."],
  price: ["Load a current price for this instrument.", "Laden Sie einen aktuellen Preis für dieses Instrument."],
  position: ["Check this position, and load it as it should be.", "Prüfen Sie diese Position und laden Sie sie mit den richtigen Angaben."],
  trade: ["Check this trade and its settlements, and load the corrected one.", "Prüfen Sie das Geschäft und seine Abwicklung und laden Sie die Korrektur."],
  portfolio: ["Load the price history of all its instruments.", "Laden Sie die Preishistorie aller Instrumente des Portfolios."],
  securitisation: ["Complete the details of this securitisation.", "Vervollständigen Sie die Angaben zu dieser Verbriefung."],
  linked_currencies: ["Check the pair and load its rate history.", "Prüfen Sie das Währungspaar und laden Sie seine Kurshistorie."],
  topic: ["Send the lost events again, then resolve the loss.", "Senden Sie die verlorenen Ereignisse erneut und erledigen Sie dann den Verlust."],
  reject: ["Send the corrected record, or dismiss the reject with a reason.", "Senden Sie den korrigierten Datensatz oder verwerfen Sie die Abweisung mit Begründung."],
  member_rejects: ["Deal with the rejects on that member's page.", "Bearbeiten Sie die Abweisungen auf der Seite dieses Mitglieds."],
  unattributed_rejects: ["Find out whose records these are, then dismiss them.", "Klären Sie, zu wem diese Datensätze gehören, und verwerfen Sie sie dann."],
  event: ["If the date is a slip, send the event with the right one, and correct what it states for the wrong one.", "Ist das Datum ein Versehen, senden Sie das Ereignis mit dem richtigen Datum und korrigieren Sie die Angabe zum falschen."],
  more: ["Deal with those above; the rest then appear.", "Beheben Sie die obigen Punkte; danach erscheinen die übrigen."],
};
// By a finding's code, where its subject says too little.
const REMEDIES_BY_CODE = {
  leg_currency: ["Load the position in the currency of the trades that move it.", "Laden Sie die Position in der Währung der Geschäfte, die sie bewegen."],
  detail_difference: [
    "Reconcile the list with the account, and load both as of the same date.",
    "Stimmen Sie Liste und Konto ab und laden Sie beide zum selben Stichtag.",
  ],
  term_missing: ["State its maturity, notice period or instalments.", "Geben Sie Fälligkeit, Kündigungsfrist oder Raten an."],
  debts_unlisted: ["Load the whole list again, or correct the account's balance.", "Laden Sie die vollständige Liste erneut, oder berichtigen Sie den Saldo des Kontos."],
  owed_as_missing: ["Say what kind of liability it is, in its account's mapping or as owed_as.", "Laden Sie die Saldenliste erneut, und wählen Sie beim Konto „Geschuldet als“ (in Dateien: owed_as)."],
  market_value_missing: ["State its redemption value (market_value).", "Geben Sie den Rücknahmewert an (market_value)."],
  no_liabilities: ["Load a trial balance, and map its liabilities.", "Laden Sie eine Saldenliste und ordnen Sie die Verbindlichkeiten zu."],
};
const OTHERWISE = ["Load the input that is named here.", "Laden Sie die hier genannte Angabe."];

export function findingsTable(key, { gaps, warnings, regime }) {
  const remedies = { ...REMEDIES, ...regimeOf({ regime }).remedies };
  const row = (mark) => (finding) => {
    const [prefix] = finding.subject.split(":");
    const remedy = t(...(REMEDIES_BY_CODE[finding.code] ?? (Object.hasOwn(remedies, prefix) ? remedies[prefix] : OTHERWISE)));
    return { cells: [mark(), [message(finding.message), small(finding.subject)], remedy] };
  };
  const rows = [
    ...gaps.map(row(() => badge("open", t("Gap", "Lücke")))),
    ...warnings.map(row(() => badge("warn", t("Doubt", "Hinweis")))),
  ];
  const columns = [t("Kind", "Art"), t("Finding", "Befund"), t("What to do", "Was zu tun ist")];
  return rows.length > 0 && paged(["findings", key], rows, (page) => table(columns, page));
}

function openRejects(title, address, version) {
  const state = remembered(["dismiss", address], { reason: "" });
  const dismiss = (list) => () =>
    act(state, async () => {
      if (!state.reason.trim()) throw new Slip(t("Give a reason first.", "Geben Sie zuerst eine Begründung an."));
      await postJson(`${address}/dismiss`, { ids: list.map((reject) => reject.id), reason: state.reason });
      state.reason = "";
      reloadAll();
    });
  const columns = [t("Rejected", "Abgewiesen"), t("Record", "Datensatz"), t("Cause", "Ursache"), t("Not needed", "Nicht benötigt")];
  const row = (reject) => ({
    key: reject.id,
    cells: [instant(reject.rejected_at), reject.id, message(reject.message ?? ""), button(t("Dismiss", "Verwerfen"), dismiss([reject]), { isOff: state.isBusy })],
  });
  const hint = t("It is kept for the auditor and cannot be changed.", "Sie wird für die Prüfung aufbewahrt und lässt sich nicht ändern.");
  const show = (list) =>
    list.length > 0 && [
      h("h3", {}, `${title}: ${number(list.length)}`),
      field(t("Reason for dismissing", "Begründung für das Verwerfen"), input(state, "reason", { maxlength: 2000 }), hint),
      failure(state.error),
      paged(`${address}/open`, list, (page) => table(columns, page.map(row))),
      list.length > 1 && button(t("Dismiss all", "Alle verwerfen"), dismiss(list), { isOff: state.isBusy }),
    ];
  return loaded(watch(`${address}/open`, OFTEN, version), show);
}

function rejects(title, count, address) {
  const columns = [t("Rejected", "Abgewiesen"), t("Place", "Stelle"), t("Cause", "Ursache")];
  const row = (reject) => {
    const place = `${reject.topic} ${reject.partition}/${reject.offset}, ${t("line", "Zeile")} ${reject.line}`;
    return { cells: [instant(reject.rejected_at), [reject.event_id, small(place)], message(reject.message)] };
  };
  return [
    h("h3", {}, `${title}: ${number(count)}`),
    note(
      t(
        "These lines are in no figure. They stay in this list once they are corrected or dismissed.",
        "Diese Zeilen sind in keiner Zahl enthalten. Sie bleiben auch nach Korrektur oder Verwerfen in dieser Liste.",
      ),
    ),
    loaded(watch(address, OFTEN, count), (list) => paged(address, list, (page) => table(columns, page.map(row)))),
  ];
}

export function findings(entity) {
  const nameless = t("Rejected lines that name no institution", "Abgewiesene Zeilen ohne Institut");
  const complete = hasLiquidity(entity) ? t("Capital lacks no input", "Für das Eigenkapital fehlt keine Angabe") : t("No input is missing", "Keine Angabe fehlt");
  const show = (now) => [
    findingsTable(entity.id, now) || h("p", {}, badge("good", complete)),
    now.open_rejects > 0 && openRejects(t("Still missing", "Noch offen"), entity.path("rejects"), now.open_rejects),
    now.warnings.some((each) => each.subject === "unattributed_rejects") &&
      openRejects(t("Still open, of no institution", "Noch offen, ohne Institut"), "v1/rejects", now.unattributed_rejects),
    now.rejects > 0 && rejects(t("Rejected lines", "Abgewiesene Zeilen"), now.rejects, entity.path("rejects")),
    now.unattributed_rejects > 0 && rejects(nameless, now.unattributed_rejects, "v1/rejects"),
  ];
  return card(t("Gaps and rejects", "Lücken und Abweisungen"), loaded(entity.status, show));
}
