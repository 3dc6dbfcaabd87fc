// The lines behind a row, a position or a trade. Each line opens further.

import { SEALED, watch } from "../lib/api.js";
import { labelOf } from "../lib/entity.js";
import { amount, cited, number, percent } from "../lib/format.js";
import { language, t } from "../lib/language.js";
import { PAGE_SIZE, actions, download, facts, figures, loaded, message, note, opener, pageState, pager, small, table } from "../lib/widgets.js";

const WITHOUT_CONTRIBUTION = ["input", "exempt"];

function workings(line) {
  const given = (label, value, show) => value != null && [label, show(value)];
  return facts(
    given(t("Paragraph", "Vorschrift"), line.paragraph, cited),
    given(t("Counterparty", "Gegenpartei"), line.counterparty, String),
    given(t("Amount", "Betrag"), line.amount, (value) => amount(value, line.amount_currency)),
    given(t("Quantity", "Menge"), line.quantity, number),
    line.base != null && line.currency !== "EUR" && [t(`${line.currency} per euro`, `${line.currency} je Euro`), number(line.rate)],
    given(t("Conversion factor", "Konversionsfaktor"), line.why_factor, message),
    given(t("Risk weight", "Risikogewicht"), line.weight_pct, percent),
    given(t("Share of the base that counts", "Angerechneter Anteil"), line.charge_pct, percent),
    [t("Events", "Ereignisse"), line.events.map((event) => `${event.type} ${event.event_id}`).join(", ") || "–"],
  );
}

function lineRow(entity, version, key, line, unit) {
  const source = line.kind === "row" && entity.row(line.subject);
  const name = source ? `${source.number} ${labelOf(source)}` : (line.name ?? line.subject ?? cited(line.paragraph) ?? t("Rounding", "Rundung"));
  const { control, isOpen } = opener(key, name);
  const base = line.base == null ? "–" : amount(line.base, line.currency);
  const contribution = WITHOUT_CONTRIBUTION.includes(line.kind) ? "–" : amount(line.contribution, unit);
  return {
    key: key.at(-1),
    cells: [[control, line.name && small(line.subject)], message(line.why), base, contribution],
    detail: isOpen && (source ? explanation(entity, { row: source.number }, version, key) : workings(line)),
  };
}

// `version` is the date and revision of a close, or null for now.
export function explanation(entity, question, version, key) {
  const state = pageState(key);
  const query = { ...question, ...version, offset: state.offset, limit: PAGE_SIZE };
  const page = version ? watch(entity.path("explain", query), SEALED) : entity.watch("explain", query);
  const columns = [t("Item", "Posten"), t("Reason", "Begründung"), figures(t("Base", "Bemessungsgrundlage")), figures(t("Contribution", "Beitrag"))];
  const show = ({ lines, unit }) => {
    const row = (line) => lineRow(entity, version, [...key, [line.subject_type, line.subject, line.why, line.currency].join()], line, unit);
    return lines.length ? table(columns, lines.map(row)) : note(t("Nothing counts here.", "Hier wird nichts angerechnet."));
  };
  state.total = page.data?.total_lines ?? state.total ?? 0; // the pager keeps the focus while a page loads
  const everything = download(entity.path("explain.csv", { ...question, ...version, lang: language }), t("All lines as CSV", "Alle Zeilen als CSV"));
  return [loaded(page, show), pager(state, state.total), state.total > 0 && actions(everything)];
}
