// A trial balance's accounts. The new ones are asked about; a suggestion counts only once it is accepted.

import { amount, counted, isNegative, isZero, number, sum } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { actions, button, callout, card, figures, note, opener, paged, small, table } from "../../lib/widgets.js";
import { watchSetup } from "../setup/editing.js";
import { ACCOUNTS_PER_PAGE, assignmentFields, assignmentName, debtorList } from "./assignment.js";

function balance(decimal) {
  if (isZero(decimal)) return amount(decimal);
  return `${amount(decimal.replace("-", ""))} ${isNegative(decimal) ? t("Cr", "H") : t("Dr", "S")}`;
}

export function accounts(draft) {
  const { accounts: all, left_out: leftOut, entity, liquidity } = draft.shown.answer;
  if (!all.length) return null;
  const { assignments } = draft.confirmed;
  const assigned = (account) => (account.number in assignments ? assignments[account.number] : account.assignment);
  // An account stays in the table in which it first stood, so that rows do not jump while one works.
  for (const account of all) if (account.treatment === "unknown" || (account.is_open_debt && !draft.asked.has(account.number))) draft.asked.set(account.number, account.suggestion);
  const [fresh, kept] = [true, false].map((isNew) => all.filter((account) => draft.asked.has(account.number) === isNew));
  const isOpen = (account) => !assigned(account) || (account.is_open_debt && !assigned(account).owed_as);
  const suggestion = (account) => (!assigned(account) || (account.is_open_debt && !(account.number in assignments)) ? draft.asked.get(account.number) : null);
  const accept = (chosen) => draft.confirm("assignments", Object.fromEntries(chosen.map((each) => [each.number, suggestion(each)])));
  const row = (account) => ({
    key: `${account.file} ${account.number}`,
    cells: [
      account.number,
      account.name,
      balance(account.balance),
      assignmentFields(account.number, assigned(account), (chosen) => draft.confirm("assignments", { [account.number]: chosen }), liquidity),
      suggestion(account) && button(assignmentName(suggestion(account)), () => accept([account])),
    ],
  });
  const columns = [t("Account", "Konto"), t("Name", "Bezeichnung"), figures(t("Balance", "Saldo")), t("Counts as", "Zählt als"), t("Suggestion", "Vorschlag")];
  const open = fresh.filter(isOpen);
  // Only suggestions that are in view can be accepted.
  const inView = (page) => [
    table(columns, page.map(row), "accounts"),
    page.some(suggestion) && actions(button(t("Accept the suggested assignments", "Vorgeschlagene Zuordnungen annehmen"), () => accept(page.filter(suggestion)), { isPrimary: true })),
  ];
  const listing = (name, list) => paged(["accounts", name, draft.choices, list.length], list, inView, ACCOUNTS_PER_PAGE);
  const ignoredDebits = sum(all.filter((each) => each.treatment === "ignored" && !isNegative(each.balance)).map((each) => each.balance));
  const known = opener(["kept accounts", entity], t(`Assigned earlier: ${number(kept.length)}`, `Schon früher zugeordnet: ${number(kept.length)}`));
  const stated = (draft.entity && watchSetup(draft.entity).data?.counterparties) || [];
  return card(
    t("Accounts", "Konten"),
    open.length > 0
      ? callout("open", t(`${counted(open.length, "account is", "accounts are")} not assigned yet.`, `${counted(open.length, "Konto ist", "Konten sind")} noch nicht zugeordnet.`), small(t("The monitor keeps your choice for next month.", "Der Monitor merkt sich Ihre Wahl für den nächsten Monat.")))
      : note(t("Every account is assigned.", "Alle Konten sind zugeordnet.")),
    fresh.length > 0 && listing("new", fresh),
    kept.length > 0 && [known.control, known.isOpen && listing("kept", kept)],
    leftOut.accounts > 0 &&
      note(
        t(
          `Left out: ${counted(leftOut.accounts, "account", "accounts")}, together ${balance(leftOut.sum)}. Their debit balances are ${amount(ignoredDebits)}.`,
          `Weggelassen: ${counted(leftOut.accounts, "Konto", "Konten")}, zusammen ${balance(leftOut.sum)}. Ihre Sollsalden betragen ${amount(ignoredDebits)}.`,
        ),
      ),
    debtorList([...stated.map((each) => each.id), ...all.map((each) => assigned(each)?.counterparty)]),
  );
}
