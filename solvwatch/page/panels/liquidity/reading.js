// The liquidity result in words.

import { date, isZero, number, unknown } from "../../lib/format.js";
import { t } from "../../lib/language.js";

export const LIQUIDITY = "liquidity";

// LiqV § 2(1)
export const BANDS = [
  ["Up to 1 month", "Bis 1 Monat"],
  ["1 to 3 months", "1 bis 3 Monate"],
  ["3 to 6 months", "3 bis 6 Monate"],
  ["6 to 12 months", "6 bis 12 Monate"],
];

export const hasLiquidity = (entity) => entity.profile.data?.measures.includes(LIQUIDITY) ?? false;

export const ratioTitle = (band) => (band ? t("Observation ratio", "Beobachtungskennzahl") : t("Liquidity ratio", "Liquiditätskennzahl"));
export const bandTitle = (band) => (band ? `${ratioTitle(band)}, ${t(...BANDS[band])}` : ratioTitle(band));

// Obligations of 0.00 beside gaps are only the sum of nothing known.
export function ratioIn(result, band = 0) {
  const ratio = [result.ratio, ...result.observation_ratios][band];
  if (ratio != null) return number(ratio);
  return isZero(result.obligations[band]) && !result.gaps.length ? t("nothing due", "nichts fällig") : unknown();
}

export const sealedWithLiquidity = (closes) => closes.filter((close) => close.measures?.[LIQUIDITY]);
export const closeName = (close) => `${date(close.date)}, Revision ${close.revision}`;
