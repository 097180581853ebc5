// A good solution without a proof: rounds one integer after another, each time the way that costs less.

import type { Range } from "../../problem/problem.js";
import { isFractional } from "../../problem/problem.js";
import type { WarmSession } from "../session.js";
import { NOTHING, type SolverOutput } from "../session.js";
import type { LazyRules } from "./lazy-constraints.js";
import { repair } from "./repair.js";

const fractionality = (value: number) => Math.abs(value - Math.round(value));

/** The least settled number goes first, since it decides the most. It never goes back, so it may find nothing. */
export async function dive(session: WarmSession, lazy: LazyRules): Promise<SolverOutput> {
  const relaxWithin = (range?: Range) => {
    const release = session.hold(range ? [range] : []);
    let run = session.relax(true);
    while (run.values && lazy.addViolatedRows(run.values)) run = session.relax(true);
    release();
    return { range, run };
  };
  const releases: (() => void)[] = [];
  let { values } = relaxWithin().run;
  while (values) {
    const rough = values;
    const column = session.integers.reduce((a, b) => (fractionality(rough[b]) > fractionality(rough[a]) ? b : a));
    if (!isFractional(rough[column])) break;
    const [, lower, upper] = session.rangeOf(column);
    const sides = [
      relaxWithin([column, lower, Math.floor(rough[column])]),
      relaxWithin([column, Math.ceil(rough[column]), upper]),
    ];
    const { range, run } = sides[Number(sides[1].run.objective < sides[0].run.objective)];
    releases.push(session.hold(range ? [range] : []));
    ({ values } = run);
  }
  for (const release of releases.reverse()) release();
  return values ? repair(session, lazy, values) : NOTHING;
}
