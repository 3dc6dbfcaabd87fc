import { act, post } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { MINIMUM_PCT, WARNING_PCT, headroom, ratioOf, requirementOf } from "../lib/entity.js";
import { amount, difference, instant, number, percent, signed } from "../lib/format.js";
import { t } from "../lib/language.js";
import { regimeOf } from "../lib/regime.js";
import { change, remembered } from "../lib/state.js";
import { actions, button, callout, card, facts, failure, figures, form, loaded, note, statusBadge, submit, table } from "../lib/widgets.js";
import { findingsTable } from "./findings.js";
import { liquidityCompared, payingAccounts } from "./liquidity/what-if.js";
import { blankProposal, proposalFields, proposedEvents } from "./proposal.js";

function comparison({ before, after, liquidity }) {
  const row = (label, read) => ({ cells: [label, amount(read(before)), amount(read(after)), signed(difference(read(after), read(before)))] });
  const room = (pct) => row(t(`Headroom to ${percent(pct)}`, `Spielraum bis ${percent(pct)}`), (result) => headroom(result, pct));
  return [
    liquidity && h("h3", {}, t("Capital", "Eigenkapital")),
    table(
      [t("Figure", "Kennzahl"), ...[t("Before", "Vorher"), t("After", "Nachher"), t("Change", "Veränderung")].map(figures)],
      [
        { cells: ["Status", statusBadge(before.status), statusBadge(after.status), ""] },
        { cells: [t("Capital ratio", "Eigenkapitalquote"), ratioOf(before), ratioOf(after), ""] },
        row(t("Own funds", "Eigenkapital"), (result) => result.own_funds),
        row(t("Requirement", "Anforderung"), requirementOf),
        room(MINIMUM_PCT),
        room(WARNING_PCT),
      ],
      "compared",
    ),
    regimeOf(after).testsTable(after),
    findingsTable("what-if", after),
    liquidity && liquidityCompared(liquidity),
  ];
}

function largest({ field, currency, limits, provisional }) {
  const size = (limit) => {
    if (limit.unlimited) return t("No limit", "Keine Grenze");
    if (limit.largest == null) return t("No amount does", "Kein Betrag genügt");
    return field === "quantity" ? `${number(limit.largest)} ${t("units", "Einheiten")}` : amount(limit.largest, currency);
  };
  const label = (pct) => t(`Largest amount that keeps ${percent(pct)}`, `Höchstbetrag, der ${percent(pct)} wahrt`);
  return [
    provisional && callout("open", t("Inputs are missing, so the true limits may be lower.", "Es fehlen Angaben; die wahren Grenzen können niedriger liegen.")),
    facts(...limits.map((limit) => [label(limit.ratio_pct), size(limit)])),
  ];
}

const capitalOnly = () =>
  callout("plain", t("These limits are those of capital, with no account debited. Calculate the amount to see its liquidity.", "Diese Grenzen gelten für das Eigenkapital, ohne Belastung eines Kontos. Die Liquidität sehen Sie, wenn Sie den Betrag berechnen."));

export function whatIf(entity) {
  const accounts = payingAccounts(entity);
  const proposal = remembered([entity.id, "proposal"], blankProposal());
  const state = remembered([entity.id, "what-if"], {});
  // Only a deposit is paid from the first account by default. Other answers must outlast the loading of the accounts.
  const asked = JSON.stringify([proposal, proposal.kind === "deposit" && accounts?.[0]?.id]);

  const ask = (now, route, show) => () => {
    const body = proposedEvents(proposal, now.date, route === "what-if", accounts);
    const example = number("1234567.89");
    change(state, { answer: null, error: body == null ? t(`Write the amount like ${example}.`, `Schreiben Sie den Betrag wie ${example}.`) : null });
    if (body == null) return;
    act(state, async () => {
      state.answer = { data: await post(entity.path(route), body), show, asked, version: entity.version, at: now.as_of };
    });
  };
  const answer = ({ data, show, version, at }) => [
    version !== entity.version && callout("warn", t("The book has changed since. Calculate again.", "Der Bestand hat sich seither geändert. Bitte neu berechnen.")),
    show(data),
    note(`${t("Calculated as of", "Berechnet zum Stand")} ${instant(at)}`),
  ];
  const fields = (now) =>
    form(
      ask(now, "what-if", comparison),
      proposalFields(proposal, accounts),
      actions(submit(t("Calculate", "Berechnen")), button(t("Largest amount", "Höchstbetrag"), ask(now, "headroom", (found) => [largest(found), accounts && capitalOnly()]))),
    );
  return card(
    t("What if", "Was wäre, wenn"),
    note(
      t("Nothing is stored. ", "Nichts wird gespeichert. "),
      !accounts && t("A new position comes on top; no account is debited for it.", "Eine neue Position kommt hinzu; kein Konto wird dafür belastet."),
    ),
    loaded(entity.status, fields),
    failure(state.error),
    h("div", { id: "answer", role: "status" }, state.isBusy ? note(t("Calculating …", "Wird berechnet …")) : state.answer?.asked === asked && answer(state.answer)),
  );
}
