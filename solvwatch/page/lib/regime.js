// What a regime's own script may replace. The server lists those scripts in regimes.js.

import * as scripts from "../regimes.js";
import { worded } from "./language.js";

const COMMON = {
  formTitle: ["The supervisory form", "Der Meldebogen"],
  reportTitle: ["The form of a close", "Meldebogen eines Abschlusses"],
  remedies: {},
  hasGuidedSetup: true,
  banner: () => null,
  overview: () => null,
  reportNote: () => null,
  testsTable: () => null,
};
// A close may restate one of another regime.
const TESTS = Object.assign({}, ...Object.values(scripts).map((script) => script.TESTS));

export const regimeOf = (result) => ({ ...COMMON, ...scripts[result?.regime] });
export const testName = (name) => worded(TESTS, name);
