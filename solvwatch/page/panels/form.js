import { h } from "../lib/dom.js";
import { labelOf } from "../lib/entity.js";
import { amount, date, isZero } from "../lib/format.js";
import { t } from "../lib/language.js";
import { regimeOf } from "../lib/regime.js";
import { remembered } from "../lib/state.js";
import { card, checkbox, choice, field, figures, loaded, opener, table } from "../lib/widgets.js";
import { explanation } from "./explanation.js";

export function formRows(entity) {
  const state = remembered([entity.id, "form"], { date: "", hidesZeros: false });
  const closes = entity.closes().data ?? [];
  const close = closes.find((each) => each.date === state.date);
  const version = close ? { date: close.date, revision: close.revision } : null;
  const days = [["", t("Now", "Jetzt")], ...closes.map((each) => [each.date, `${date(each.date)}, Revision ${each.revision}`]).reverse()];

  const line = (gaps) => ([number, value]) => {
    const row = entity.row(number);
    const key = [entity.id, "row", number];
    const { control, isOpen } = opener(key, h("span", { class: "number" }, number), " ", h("span", {}, row && labelOf(row)));
    return {
      key: number,
      class: isZero(value) && "zero",
      cells: [control, value == null && !gaps.length ? t("does not apply", "entfällt") : amount(value, row?.unit)],
      detail: isOpen && explanation(entity, { row: number }, version, key),
    };
  };
  const show = ({ rows, gaps }) => {
    const place = ([number]) => entity.profile.data.form.indexOf(entity.row(number));
    const shown = Object.entries(rows).filter(([, value]) => !(state.hidesZeros && isZero(value)));
    shown.sort((first, second) => place(first) - place(second));
    return table([t("Row", "Zeile"), figures(t("Amount", "Betrag"))], shown.map(line(gaps)), "form");
  };
  return card(
    t(...regimeOf(entity.status.data).formTitle),
    h(
      "div",
      { class: "fields" },
      field(t("As of", "Stand"), choice(state, "date", days)),
      checkbox(state, "hidesZeros", t("Hide rows that are 0", "Nullzeilen ausblenden")),
    ),
    loaded(entity.profile, () => (state.date ? loaded(entity.closes(), () => show(close)) : loaded(entity.status, show))),
  );
}
