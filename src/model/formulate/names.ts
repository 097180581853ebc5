// Names for the columns and rows of an exported problem.

import type { Names } from "../../solver/problem/explicit.js";
import { ONE, type Problem, type Sum, termsOf } from "../../solver/problem/problem.js";
import type { Owner } from "../system/flows.js";
import type { BySteps, Equations } from "./equations.js";

const MOST_CHARACTERS = 60;

/** Solver files take only plain names, so users' text is reduced to letters, digits and _. */
const plain = (words: readonly string[]) =>
  words
    .filter(Boolean)
    .join("_")
    .normalize("NFKD")
    .replace(/[^A-Za-z0-9_]+/g, "_")
    .slice(0, MOST_CHARACTERS);

const wordsOf = ({ component, model, site }: Owner) => [component, model, site];

/** Names that say what a column or a row is, and end in its step, from 1. Each starts with a word of Cogent's own. */
export function namesOf(all: readonly Equations[], problem: Problem, stepOf: Int32Array): Names {
  const labels = new Map<number, string>([[ONE, "constant"]]);
  const label = (terms: Sum, words: readonly string[]) => {
    const [[column, factor] = [ONE, 1]] = terms;
    if (terms.length === 1 && Math.abs(factor - 1) < 1e-12 && !labels.has(column)) labels.set(column, plain(words));
  };
  for (const equations of all) {
    const year = String(equations.system.scenario.period?.calendarYear ?? "");
    const labelSteps = (at: BySteps, words: readonly string[]) => {
      for (const step of equations.steps) label(at(step), words);
    };
    for (const asset of equations.system.assets) {
      for (const measure of ["size", "units", "built"] as const)
        label(equations.sizings[asset.id][measure], [measure, ...wordsOf(asset), year]);
      const purchase = equations.sizings[asset.id].vintages?.at(-1)?.bought;
      for (const measure of purchase ? (["size", "units"] as const) : [])
        label(purchase?.[measure] ?? [], ["bought", measure, ...wordsOf(asset), year]);
    }
    for (const [asset, { after }] of equations.levels) labelSteps(after, ["level", ...wordsOf(asset)]);
    for (const [asset, { running, starts }] of equations.commitments) {
      labelSteps(running, ["running", ...wordsOf(asset)]);
      labelSteps(starts, ["starts", ...wordsOf(asset)]);
    }
    for (const [flow, power] of equations.flows)
      labelSteps(power, ["flow", ...wordsOf(flow), flow.mode, flow.carrier, flow.direction]);
  }
  const sections = all.flatMap((equations) => equations.sections).sort((a, b) => a.firstRow - b.firstRow);

  const taken = new Map<string, number>();
  const unique = (stem: string, step: number) => {
    const name = step < 0 ? stem : `${stem}_t${step + 1}`;
    const count = (taken.get(name) ?? 0) + 1;
    taken.set(name, count);
    return count === 1 ? name : `${name}.${count}`;
  };
  const columns = Array.from(stepOf, (step, column) => unique(labels.get(column) ?? "helper", step));
  const rows = Array.from(problem.rows.upper, (_, row) => {
    const words = sections.findLast(({ firstRow }) => firstRow <= row)?.words ?? ["rule"];
    return unique(plain(words), stepOf[termsOf(problem.rows, row).find(([column]) => stepOf[column] >= 0)?.[0] ?? ONE]);
  });
  return { column: (index) => columns[index], row: (index) => rows[index] };
}
