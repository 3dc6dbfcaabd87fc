// Business days are Berlin's, wherever the browser is.

const BERLIN = new Intl.DateTimeFormat("en", { timeZone: "Europe/Berlin", year: "numeric", month: "2-digit", day: "2-digit" });

export function dayOf(moment) {
  const { year, month, day } = Object.fromEntries(BERLIN.formatToParts(new Date(moment)).map(({ type, value }) => [type, value]));
  return `${year}-${month}-${day}`;
}

export const dayBefore = (day) => new Date(Date.parse(day) - 86_400_000).toISOString().slice(0, 10);
export const yearOf = (day) => Number(day.slice(0, 4));
