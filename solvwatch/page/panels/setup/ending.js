import { Slip, postJson } from "../../lib/api.js";
import { h } from "../../lib/dom.js";
import { date } from "../../lib/format.js";
import { t } from "../../lib/language.js";
import { remembered } from "../../lib/state.js";
import { callout, card, confirmed, field, input, loaded, note } from "../../lib/widgets.js";
import { draftOf, watchSetup } from "./editing.js";

function ending(entity, { institution }) {
  const stated = institution?.ended_on ?? "";
  const draft = draftOf([entity.id, "ending"], { ended_on: stated });
  const day = draft.ended_on;
  const words = day
    ? {
        ask: t("Record the end", "Ende vermerken"),
        consequence: t(`No day after ${date(day)} is then sealed, and no notice is issued for one.`, `Nach dem ${date(day)} wird dann kein Tag mehr festgeschrieben und keine Anzeige erstellt.`),
        confirm: t("Record it", "Jetzt vermerken"),
      }
    : { ask: t("Take the end back", "Ende zurücknehmen"), confirm: t("Take it back", "Jetzt zurücknehmen") };
  const save = () => postJson(entity.path("setup"), { institution: { ended_on: day || null } });
  return [
    stated && callout("plain", t(`The institution's last day is ${date(stated)}.`, `Der letzte Tag des Instituts ist der ${date(stated)}.`)),
    h("div", { class: "fields" }, field(t("Last day", "Letzter Tag"), input(draft, "ended_on", { type: "date" }), t("After a merger or a liquidation", "Nach Verschmelzung oder Abwicklung"))),
    day !== stated && (!day || /^2\d{3}-/.test(day)) && confirmed([entity.id, "end", day], words, save),
  ];
}

function retiring(entity) {
  const draft = remembered([entity.id, "retiring"], { reason: "" });
  const words = {
    ask: t("Retire", "Stilllegen"),
    consequence: t(
      `“${entity.name}” is then no longer watched or listed. Its archive stays, and a new event brings it back.`,
      `„${entity.name}“ wird dann nicht mehr überwacht und nicht mehr aufgeführt. Das Archiv bleibt; ein neues Ereignis holt das Institut zurück.`,
    ),
    confirm: t("Retire it", "Jetzt stilllegen"),
  };
  const retire = async () => {
    if (!draft.reason.trim()) throw new Slip(t("The reason is missing.", "Der Grund fehlt."));
    await postJson(entity.path("retire"), { reason: draft.reason });
    location.assign("#/");
  };
  return [
    h("h3", {}, t("Made by mistake", "Irrtümlich angelegt")),
    note(t("Such as by a typing error in a file.", "Etwa durch einen Tippfehler in einer Datei.")),
    h("div", { class: "fields" }, field(t("Reason", "Grund"), input(draft, "reason"))),
    confirmed([entity.id, "retire"], words, retire),
  ];
}

export const endOfEntity = (entity) =>
  card(t("End of the monitoring", "Ende der Überwachung"), loaded(watchSetup(entity.id), (setup) => setup.institution && ending(entity, setup)), retiring(entity));
