import { traceFront } from "../../src/study/questions/front/front.js";
import { solver } from "./model.js";

export async function frontOf(problem, spec) {
  let solves = 0;
  const solve = (aim, start) => {
    solves += 1;
    return solver(problem, { ...aim, gap: 0 }, start);
  };
  const objectives = Object.keys(problem.objectives);
  const answer = await traceFront(solve, { objectives, method: "augmecon", ...spec });
  return {
    answer,
    solves,
    points: answer.points.map(({ totals }) => objectives.map((name) => Math.round(totals[name] * 1e6) / 1e6)),
  };
}
