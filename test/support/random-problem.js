import { randomLcg } from "d3-random";
import { range } from "../../src/basics/numbers.js";
import { ProblemBuilder } from "../../src/solver/problem/builder.js";
import { constant } from "../../src/solver/problem/problem.js";

/** Rows along a band, with a few columns and a row that touch them all. It is built around a point that keeps them. */
export function randomProblem(seed, { whole = false, spread = 0, infeasible = false, unbounded = false }) {
  const random = randomLcg(seed);
  const number = (min, max) => (whole ? Math.round(min + random() * (max - min)) : min + random() * (max - min));
  const scale = () => 10 ** (spread * (2 * random() - 1));
  const builder = new ProblemBuilder(["cost", "other"]);
  const columns = range(130).map(() => {
    const [unit, at] = [scale(), random() < 0.4 ? 0 : number(0, 40)];
    const max = random() < 0.5 ? (at + number(0, 30)) * unit : Infinity;
    const column = builder.variable({ max });
    for (const name of ["cost", "other"]) builder.addTo(name, [[column, number(max < Infinity ? -3 : 0, 3) / unit]]);
    builder.addThroughput([[column, 1 / unit]]);
    return { column, unit, at };
  });
  const add = (some, kind, slack) => {
    const [weights, unit] = [some.map(() => number(-2, 2)), scale()];
    const terms = some.map((each, index) => [each.column, (weights[index] * unit) / each.unit]);
    builder[kind](
      terms,
      constant(unit * (slack + some.reduce((total, { at }, index) => total + at * weights[index], 0))),
    );
  };
  for (let row = 0; row < 110; row++) {
    const some = [...columns.slice(0, 2), ...columns.slice(2 + row, 6 + row)];
    if (random() < 0.3) add(some, "equal", 0);
    else add(some, "atMost", whole ? 0 : number(0, 9));
  }
  add(columns, "atMost", 0);
  if (infeasible) {
    const terms = columns.slice(50, 53).map(({ column, unit }) => [column, 1 / unit]);
    builder.atMost(terms, constant(20));
    builder.atLeast(terms, constant(20 + 10 ** -(seed % 3)));
  }
  if (unbounded) {
    const [a, b] = [builder.variable(), builder.variable()];
    builder.atMost(
      [[a, 1]],
      [
        [b, 1],
        [columns[9].column, 1],
      ],
    );
    builder.addTo("cost", [[a, -1]]);
  }
  return builder.finish();
}
