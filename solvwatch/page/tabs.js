// A panel is a function from an entity (lib/entity.js) to elements. To add one, list it here.
// A tab with `isFor` is listed only for the entities that it accepts.

import { regimeOf } from "./lib/regime.js";
import { alerts } from "./panels/alerts.js";
import { closes } from "./panels/closes.js";
import { duties } from "./panels/duties.js";
import { recordFiling } from "./panels/filing.js";
import { findings } from "./panels/findings.js";
import { formRows } from "./panels/form.js";
import { freshness } from "./panels/freshness.js";
import { headline } from "./panels/headline.js";
import { heldNotices } from "./panels/holds.js";
import { liquidityBreach, liquidityCard } from "./panels/liquidity/glance.js";
import { liquidity } from "./panels/liquidity/tab.js";
import { upload } from "./panels/loading/upload.js";
import { loads } from "./panels/loads.js";
import { margin } from "./panels/margin.js";
import { notices } from "./panels/notices.js";
import { openTrades } from "./panels/open-trades.js";
import { outlook } from "./panels/outlook.js";
import { reports } from "./panels/reports.js";
import { sealPastDay } from "./panels/sealing.js";
import { keptAssignments } from "./panels/setup/assignments.js";
import { endOfEntity } from "./panels/setup/ending.js";
import { setupForms, unfinishedSetup } from "./panels/setup/guide.js";
import { preferences } from "./panels/setup/preferences.js";
import { stress } from "./panels/stress.js";
import { crossedThresholds, thresholds } from "./panels/thresholds.js";
import { whatIf } from "./panels/what-if.js";

const measuring = (name) => (entity) => entity.profile.data?.measures.includes(name);

const ofRegime = (entity) => regimeOf(entity.status.data).overview(entity);

export const TABS = [
  { name: "", title: ["Overview", "Überblick"], panels: [unfinishedSetup, liquidityBreach, crossedThresholds, headline, ofRegime, outlook, liquidityCard, findings, freshness] },
  { name: "loads", title: ["Loads", "Importe"], panels: [(entity) => upload(entity.id), loads] },
  { name: "form", title: ["Form", "Meldebogen"], panels: [formRows] },
  { name: "liquidity", title: ["Liquidity", "Liquidität"], panels: [liquidity], isFor: measuring("liquidity") },
  { name: "trades", title: ["Open trades", "Offene Geschäfte"], panels: [openTrades] },
  { name: "margin", title: ["Margin", "Besicherung"], panels: [margin], isFor: measuring("margin") },
  { name: "closes", title: ["Closes", "Tagesabschlüsse"], panels: [closes, sealPastDay] },
  { name: "duties", title: ["Duties", "Pflichten"], panels: [duties] },
  { name: "notices", title: ["Notices", "Anzeigen"], panels: [heldNotices, recordFiling, notices] },
  { name: "alerts", title: ["Alerts", "Warnungen"], panels: [thresholds, alerts] },
  { name: "what-if", title: ["What if", "Was wäre, wenn"], panels: [whatIf, stress] },
  { name: "reports", title: ["Reports", "Berichte"], panels: [reports] },
  { name: "setup", title: ["Set-up", "Stammdaten"], panels: [setupForms, keptAssignments, preferences, endOfEntity] },
];
