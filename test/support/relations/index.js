// Figures that must agree, since one is a shortcut for the other, or since nothing that matters has changed.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { breakEven } from "./break-even.js";
import { futures } from "./futures.js";
import { levelYear } from "./level-year.js";
import { marginalPrice } from "./marginal-price.js";
import { dearOption, renamed } from "./no-change.js";
import { onePeriod, pathway } from "./pathways.js";
import { TooSlow, Trial } from "./running.js";
import { site } from "./site.js";
import { turningPoint } from "./turning-point.js";
import { warmCache } from "./warm-cache.js";

/** A `check` says whether its system really put the relation to the test, as at least the share `least` must. */
export const RELATIONS = {
  "marginal-price": { check: marginalPrice, least: 0.4 },
  "level-year": { check: levelYear, least: 0.8 },
  "break-even": { check: breakEven, least: 0.3 },
  "turning-point": { check: turningPoint, least: 0.6 },
  "warm-cache": { check: warmCache, least: 0.5 },
  renamed: { check: renamed, least: 0.6 },
  "dear-option": { check: dearOption, least: 0.6 },
  futures: { check: futures, least: 0.6 },
  "one-period": { check: onePeriod, least: 0.6 },
  pathway: { check: pathway, least: 0.6 },
  site: { check: site, least: 0.6 },
};

/** Tries one relation on the systems of these seeds. The runs of those that disagree stay in any folder `keep`. */
export async function tryRelation(name, seeds, { keep, onSeed = () => {} } = {}) {
  const { check, least } = RELATIONS[name];
  const disagreements = [];
  let exercised = 0;
  for (const seed of seeds) {
    const trial = new Trial(seed, mkdtempSync(join(keep ?? tmpdir(), `cogent-${name}-${seed}-`)));
    try {
      if (await check(trial)) exercised++;
    } catch (error) {
      if (!(error instanceof TooSlow)) trial.report(error.message);
    }
    const found = trial.disagreements.map((text) => `${name}, seed ${seed}: ${text}`);
    if (!keep || found.length === 0) rmSync(trial.folder, { recursive: true, force: true });
    disagreements.push(...found);
    onSeed(seed, found);
  }
  return { disagreements, exercised, needed: Math.ceil(least * seeds.length) };
}
