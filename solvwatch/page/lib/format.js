// Figures stay decimal strings or BigInt cents. Null is "unknown".

import { language, t } from "./language.js";

const NO_BREAK = "\u00a0";

export const unknown = () => t("unknown", "unbekannt");

export function number(decimal) {
  if (decimal == null) return unknown();
  const parts = /^(-?)(\d+)(?:\.(\d+))?$/.exec(decimal);
  if (!parts) return String(decimal);
  const [, sign, whole, fraction] = parts;
  const grouped = whole.replace(/\B(?=(\d{3})+$)/g, t(",", "."));
  return (sign && "−") + grouped + (fraction ? t(".", ",") + fraction : "");
}

export function amount(decimal, unit = "EUR") {
  return decimal == null ? unknown() : number(decimal) + NO_BREAK + (unit === "EUR" ? "€" : unit);
}

export const percent = (decimal) => amount(decimal, "%");
export const isNegative = (decimal) => decimal?.startsWith("-") ?? false;
export const isZero = (decimal) => decimal != null && !/[1-9]/.test(decimal);

export function signed(decimal, unit) {
  return (decimal == null || isNegative(decimal) || isZero(decimal) ? "" : "+") + amount(decimal, unit);
}

export function toCents(decimal) {
  const [whole, fraction = ""] = decimal.split(".");
  return BigInt(whole + fraction.padEnd(2, "0"));
}

export function fromCents(cents) {
  const digits = (cents < 0n ? -cents : cents).toString().padStart(3, "0");
  return `${cents < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

export function difference(after, before) {
  return after == null || before == null ? null : fromCents(toCents(after) - toCents(before));
}

const WITH_COMMA = /^(\d+|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?: \d{3})+)(?:,(\d\d?|[-–—]{1,2}))?$/;
const WITH_POINT = /^(\d+|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?: \d{3})+)(?:\.(\d\d?))?$/;

// Null unless it is plainly an amount in the chosen language: in German, "1.5" is not guessed at.
// One that has both marks can mean only one thing, in either language.
export function typedAmount(text, { mayBeNegative } = {}) {
  const bare = text.replace(/\s+/g, " ").replace(/^ ?(€|EUR)|(€|EUR|Euro) ?$/i, "").trim();
  const digits = mayBeNegative ? bare.replace(/^[-−–] ?/, "") : bare;
  const patterns = digits.includes(".") && digits.includes(",") ? [WITH_COMMA, WITH_POINT] : [t(WITH_POINT, WITH_COMMA)];
  const parts = patterns.map((pattern) => pattern.exec(digits)).find(Boolean);
  if (!parts) return null;
  const [whole, fraction] = [parts[1], parts[2] ?? ""].map((part) => part.replace(/\D/g, ""));
  return fromCents(toCents(`${whole}.${fraction}`) * (digits === bare ? 1n : -1n));
}

// A rate is below 100 %, so either mark is the decimal one.
export function typedRate(text) {
  const parts = /^(-?\d\d?)(?:[.,](\d{1,6}))? ?%?$/.exec(text.trim().replace("−", "-"));
  return parts && parts[1] + (parts[2] ? `.${parts[2]}` : "");
}

export const sum = (decimals) => fromCents(decimals.reduce((total, each) => total + toCents(each ?? "0"), 0n));

const formats = new Map();

function written(moment, options) {
  const key = language + JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat(t("en-GB", "de-DE"), options));
  return formats.get(key).format(new Date(moment));
}

export const date = (day) => written(day, { dateStyle: "medium", timeZone: "UTC" });
export const shortDate = (day) => written(day, { day: "numeric", month: "short", timeZone: "UTC" });

export function instant(moment) {
  if (moment == null) return unknown();
  return written(moment, { dateStyle: "medium", timeStyle: "medium", timeZone: "Europe/Berlin" });
}

export function duration(seconds) {
  if (seconds == null) return unknown();
  const units = [[86400, t("days", "Tagen")], [3600, "h"], [60, "min"]];
  const [size, unit] = units.find(([size]) => seconds >= 2 * size) ?? [1, "s"];
  return Math.max(Math.floor(seconds / size), 0) + NO_BREAK + unit;
}

export const counted = (count, one, many) => `${number(count)} ${count === 1 ? one : many}`;

const IN_GERMAN = [
  [/(?<=[\da-z])\((\d+[a-z]?)\)/g, " Abs. $1"],
  [/\((\d+[a-z]?)\)/g, "Abs. $1"],
  [/\bnos?\./g, "Nr."],
  [/\bsentences?\b/g, "Satz"],
  [/\btables?\b/gi, "Tabelle"],
  [/\bannex\b/gi, "Anlage"],
  [/\bparagraphs?\b/g, "Tz."],
  [/\bformula\b/g, "Formel"],
  [/\band\b/g, "und"],
  [/\bto\b/g, "bis"],
  [/\bwith\b/g, "i. V. m."],
];

// A `paragraph` is a code, and so is the same in every answer. The rules are those of core/basics/language/citations.py.
export const cited = (paragraph) => paragraph && t(paragraph, IN_GERMAN.reduce((text, rule) => text.replace(...rule), paragraph));
