// A pathway of four hourly years, the same with ten periods, and the template.
import { range } from "../dist/basics/numbers.js";
import { cold, measure, template } from "./yardstick.mjs";

const PIPELINE = "../shared/pathways/growing-supermarket/pipeline.yaml";

const four = await measure("four periods", cold(PIPELINE), 2, 1000);
const periods = range(10).map((period) => 2017 + 2 * period);
const ten = await measure("ten periods", cold(PIPELINE, "--set", `finance.periods=[${periods}]`));
console.log(`ten periods: ${(ten.seconds / four.seconds).toFixed(2)} times as long, for a target of 4`);
await measure("the template pathway", template("pathway"), 4);
