// `.ci/install` compiles and runs this beside an installed package.
import { InputError, type Pipeline, type RunEvent, run, type Scenario, type Script } from "cogent-energy";

function check(holds: boolean, what: string): void {
  if (!holds) throw new Error(what);
}

const scenario: Scenario = {
  format: 1,
  time: { start: "2025-01-01", step: "1h" },
  series: { load: { values: [1, 2, 3] } },
  carriers: { power: { label: "Power" } },
  demands: { lights: { carrier: "power", load: "load" } },
  markets: { grid: { carrier: "power", buy: { price: 0.5 } } },
};
const pipeline: Pipeline = {
  format: 1,
  scenario,
  stages: { data: { do: "load" }, model: { do: "build", from: "data" }, best: { do: "optimise", from: "model" } },
};

const events: RunEvent[] = [];
const result = await run(pipeline, { onEvent: (event) => events.push(event) });
const cost: Script<{ metric: string }> = ({ inputs, settings }) => ({
  found: inputs.best.metrics.objects().filter((row) => Object.values(row).includes(settings.metric)),
});
const { found } = await cost({
  inputs: { best: { metrics: result.table("best", "metrics") } },
  settings: { metric: "cost" },
});
check(JSON.stringify(found).includes('"value":3,'), "6 kWh at 0.5 should cost 3");
check(events.length > 0, "progress should be reported");

const stop = new AbortController();
const stopped = await run(pipeline, { force: true, signal: stop.signal, onEvent: () => stop.abort("enough") }).catch(
  (reason) => reason,
);
check(stopped === "enough", "the signal should stop the run");

// @ts-expect-error A misspelt key does not compile.
const misspelt: Scenario = { ...scenario, markets: { grid: { carrier: "power", buy: { prise: 0.5 } } } };
// @ts-expect-error Nor does a key of another kind of stage.
const mixed: Pipeline = { ...pipeline, stages: { data: { do: "load", objective: "cost" } } };
for (const wrong of [{ ...pipeline, scenario: misspelt }, mixed])
  check((await run(wrong).catch((error) => error)) instanceof InputError, "bad input should throw an InputError");
