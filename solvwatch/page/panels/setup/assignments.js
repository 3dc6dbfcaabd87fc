// What uploads have left behind, to correct later: the debtors' sectors and each source's mapping.

import { OFTEN, Slip, act, postJson, reloadAll, watch } from "../../lib/api.js";
import { t } from "../../lib/language.js";
import { change, remembered } from "../../lib/state.js";
import { sourceName } from "../../lib/vocabulary.js";
import { actions, button, card, download, failure, loaded, note, opener, paged, small, table } from "../../lib/widgets.js";
import { ACCOUNTS_PER_PAGE, assignmentFields, debtorList, lacksDebtor } from "../loading/assignment.js";
import { debtorFields } from "../loading/debtors.js";
import { isComplete } from "../loading/draft.js";
import { watchSetup } from "./editing.js";

function saving(state, send) {
  const save = () =>
    act(state, async () => {
      await send(state.edits);
      state.edits = {};
      reloadAll();
    });
  return [failure(state.error), Object.keys(state.edits).length > 0 && actions(button(t("Save", "Speichern"), save, { isPrimary: true, isOff: state.isBusy }))];
}

function debtors(entity, stated) {
  const state = remembered([entity.id, "debtors"], { edits: {} });
  const row = ({ id, name, sector, country, pool }) => {
    const debtor = state.edits[id] ?? { id, sector, country, pool };
    return { key: id, cells: [[name ?? id, name && small(id)], debtorFields(debtor, (changes) => change(state.edits, { [id]: { ...debtor, ...changes } }))] };
  };
  const send = (edits) => {
    const open = Object.values(edits).find((debtor) => !isComplete(debtor));
    if (open) throw new Slip(`${open.id}: ${t("give a sector, and a country like DE.", "Geben Sie einen Sektor und ein Land wie DE an.")}`);
    return postJson(entity.path("setup"), { counterparties: Object.values(edits) });
  };
  return card(
    t("Banks, issuers and debtors", "Banken, Emittenten und Schuldner"),
    note(t("A change is a correction: it also restates sealed days.", "Eine Änderung ist eine Berichtigung und gilt auch für festgeschriebene Tage.")),
    paged([entity.id, "debtors"], stated, (page) => table([t("Debtor", "Schuldner"), t("Sector and country", "Sektor und Land")], page.map(row), "accounts")),
    saving(state, send),
  );
}

function mapping(entity, source) {
  const address = entity.path(`mappings/${encodeURIComponent(source)}`);
  const state = remembered([entity.id, "mapping", source], { edits: {} });
  const { control, isOpen } = opener([entity.id, "mapping", source], t("Change assignments", "Zuordnungen ändern"));
  const asksOwed = Boolean(watchSetup(entity.id).data?.institution?.liquidity);
  const row = ([number, kept]) => ({
    key: number,
    cells: [number, assignmentFields(number, number in state.edits ? state.edits[number] : kept, (chosen) => change(state.edits, { [number]: chosen }), asksOwed)],
  });
  const send = (accounts) => {
    const open = Object.keys(accounts).find((number) => lacksDebtor(accounts[number]));
    if (open) throw new Slip(`${open}: ${t("the debtor is missing.", "Der Schuldner fehlt.")}`);
    return postJson(address, { accounts });
  };
  const entries = ({ accounts }) => [
    note(t("A change counts from the next load. To correct a month, load its file again.", "Eine Änderung gilt ab dem nächsten Import. Um einen Monat zu berichtigen, laden Sie seine Datei erneut.")),
    paged(
      [entity.id, "mapping", source],
      Object.entries(accounts).sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true })),
      (page) => table([t("Account", "Konto"), t("Counts as", "Zählt als")], page.map(row), "accounts"),
      ACCOUNTS_PER_PAGE,
    ),
    saving(state, send),
  ];
  return card(
    `${t("Mapping", "Zuordnung")}: ${sourceName(source)}`,
    control,
    isOpen && loaded(watch(address, OFTEN), entries),
    actions(download(`${address}/mapping.toml`, t("Export the mapping file", "Zuordnungsdatei exportieren"))),
  );
}

export function keptAssignments(entity) {
  const { counterparties = [], sources = [] } = watchSetup(entity.id).data ?? {};
  return [counterparties.length > 0 && debtors(entity, counterparties), sources.map((source) => mapping(entity, source)), debtorList(counterparties.map((each) => each.id))];
}
