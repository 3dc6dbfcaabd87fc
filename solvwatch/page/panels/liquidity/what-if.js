// What a proposal does to liquidity, and the account that pays for it.

import { h } from "../../lib/dom.js";
import { amount, difference, isNegative, signed } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { figures, statusBadge, table } from "../../lib/widgets.js";
import { findingsTable } from "../findings.js";
import { BANDS, LIQUIDITY, bandTitle, hasLiquidity, ratioIn } from "./reading.js";

const AT_BANKS_IN_BAND_1 = "090.1";

// The largest first. Null for an entity without liquidity.
export function payingAccounts(entity) {
  if (!hasLiquidity(entity)) return null;
  const lines = entity.watch("explain", { measure: LIQUIDITY, row: AT_BANKS_IN_BAND_1 }).data?.lines ?? [];
  const accounts = lines.filter((line) => line.subject_type === "position" && line.currency === "EUR" && line.counterparty && !isNegative(line.contribution));
  return [...new Map(accounts.map((line) => [line.subject, { id: line.subject, name: line.name ?? line.subject, bank: line.counterparty }])).values()];
}

export function liquidityCompared({ before, after }) {
  const ratio = (_, band) => ({ cells: [bandTitle(band), ratioIn(before, band), ratioIn(after, band), ""] });
  const row = (label, read) => ({ cells: [label, amount(read(before)), amount(read(after)), signed(difference(read(after), read(before)))] });
  const [first, ...observed] = BANDS.map(ratio);
  return [
    h("h3", {}, t("Liquidity", "Liquidität")),
    table(
      [t("Figure", "Kennzahl"), ...[t("Before", "Vorher"), t("After", "Nachher"), t("Change", "Veränderung")].map(figures)],
      [
        { cells: ["Status", statusBadge(before.status), statusBadge(after.status), ""] },
        first,
        row(t("Means within a month", "Zahlungsmittel bis 1 Monat"), (result) => result.means[0]),
        row(t("Obligations within a month", "Zahlungsverpflichtungen bis 1 Monat"), (result) => result.obligations[0]),
        row(t("Difference", "Saldo"), (result) => difference(result.means[0], result.obligations[0])),
        ...observed,
      ],
      "compared",
    ),
    findingsTable("what-if liquidity", after),
  ];
}
