// At a turning point of the report the design pays, and one last digit beyond it no longer does.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { forcedStudy } from "./forced-study.js";
import { asMapping, equipmentOf, scaled } from "./random-study.js";
import { moneyIn, ROUNDING } from "./running.js";

const TURN =
  /(?:pays while|would pay if) the (investment|electricity|gas)[^.<]*? (?:is|were) (above|below) (\d[\d,]*\.?\d*)/g;
const MARKETS = { electricity: "grid", gas: "main" };

export async function turningPoint(trial) {
  const study = { ...forcedStudy(trial.seed), variants: ["planned"] };
  const own = await trial.run({ ...study, stages: { paper: { do: "report", from: "best" } } });
  if (!own.isSolved()) return false;
  const rerun = async (change, factor) => {
    const changed = structuredClone(study);
    change(changed, factor);
    return (await trial.run(changed)).metrics();
  };

  const turns = [...readFileSync(join(own.out, "paper/report.html"), "utf8").matchAll(TURN)];
  for (const [sentence, input, side, written] of turns) {
    const stated = Number(written.replaceAll(",", ""));
    const market = MARKETS[input];
    const change = market ? (changed, factor) => scalePrice(changed, market, factor) : scaleInvestment;
    const assumed = market ? meanPrice(own, study.scenario, market) : own.metrics().capital;
    const slope = market ? assumed : (await rerun(change, 2)).capital - assumed;
    const beyond = stated + (side === "below" ? 1 : -1) * 10 ** (Math.floor(Math.log10(stated)) - 2);
    for (const amount of [stated, beyond]) {
      const metrics = await rerun(change, 1 + (amount - assumed) / slope);
      if ((amount === stated ? -1 : 1) * metrics.npv > ROUNDING * moneyIn(metrics))
        trial.report(`it "${sentence}", but at ${amount} the NPV is ${metrics.npv}`);
    }
  }
  return turns.length > 0;
}

function meanPrice(run, { markets }, name) {
  const { tariff, buy } = markets[name];
  const { value, times = 1 } = tariff ? { value: `${name}_tariff`, times: tariff.times } : asMapping(buy.price);
  return times * (typeof value === "number" ? value : run.rows("summary", { series: value }, "data")[0].mean);
}

/** Only the price moves. A rate's charges stay, and so does what its tiers add. */
function scalePrice({ scenario, files }, name, factor) {
  const { tariff, buy } = scenario.markets[name];
  if (!tariff) buy.price = scaled(buy.price, factor);
  for (const tiers of files[tariff?.file]?.energyratestructure ?? []) {
    // Rounding noise would make the periods' tiers differ, which is refused.
    const rise = Number((tiers[0].rate * (factor - 1)).toFixed(9));
    for (const tier of tiers) tier.rate = Number((tier.rate + rise).toFixed(9));
  }
}

function scaleInvestment({ scenario }, factor) {
  const bought = equipmentOf(scenario).flatMap(({ name, spec }) => (name === "boiler" ? [] : [spec, spec.power ?? {}]));
  for (const { capex = {} } of [...bought, ...Object.values(scenario.ancillaries)])
    for (const [per, price] of Object.entries(capex))
      capex[per] = { ...asMapping(price), value: asMapping(price).value * factor };
}
