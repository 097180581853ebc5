// The site's demand, and how the plant runs.

import type { Content } from "../../basics/markup.js";
import { ownerName } from "../../figures/decision-plots.js";
import { flows } from "../../figures/flows.js";
import { demandedCarriers, durationCurves, months, yearMap } from "../../figures/operation-plots.js";
import { weeks } from "../../figures/week-plots.js";
import { SHIFTED } from "../../model/system/components.js";
import { labelOf } from "../../tables/paper/labels.js";
import type { PointView } from "../../tables/point-view.js";
import type { Row } from "../../tables/table.js";
import { figureBlock, figured, tableBlock } from "../blocks.js";
import { periodOf, type ReportInputs } from "../inputs.js";

export function demand(lead: PointView, { style, numbers }: ReportInputs): Content {
  const { running } = lead;
  const carriers = running ? demandedCarriers(style, running) : [];
  if (!running || carriers.length === 0) return false;
  const days = running.isCalendar ? (running.steps.length * running.steps[0].hours) / 24 : 0;
  return [
    days > 58 && figureBlock("By month", months(style, running, carriers), numbers),
    running.steps.length > 2 &&
      figureBlock(
        "Load duration, and what serves the load",
        durationCurves(style, running, carriers),
        numbers,
        "The hours are sorted from the highest load to the lowest.",
      ),
    days > 13 &&
      running.steps[0].hours < 24 &&
      figureBlock("By day and hour", yearMap(style, running, carriers), numbers),
  ];
}

function cautionsOn(lead: PointView, { scenario }: ReportInputs): string {
  const isFreeEngine = ({ component }: Row) => {
    const {
      outputs = {},
      min_load,
      part_load,
      load_levels,
      models,
    } = scenario.value.converters?.[String(component)] ?? {};
    return Object.keys(outputs).length > 1 && !(min_load || part_load || load_levels || models);
  };
  const dumps = lead.rows("energy").some(({ component, kwh }) => component === "dump" && Number(kwh) > 0.5);
  return [
    lead.rows("operation").some(isFreeEngine) &&
      "The CHP has no minimum load in this study. A real one cannot run as low, so its hours and starts will differ.",
    dumps && "Efficiency counts all output, with what is dumped.",
  ]
    .filter(Boolean)
    .join(" ");
}

function serviceOf({ service, reserve }: Row, { style }: ReportInputs): string {
  if (reserve) return `Reserve held for “${labelOf(style, "component", reserve)}”, as kW × hours`;
  return service === SHIFTED ? "Load that is shifted" : "What the vehicles leave without";
}

export function operation(lead: PointView, reportInputs: ReportInputs): Content {
  const { style, numbers } = reportInputs;
  const { running } = lead;
  const carriers = running ? demandedCarriers(style, running) : [];
  const stretches = running && carriers.length > 0 && running.steps.length > 2 ? weeks(style, running, carriers) : [];
  const whole = (value: unknown) => figured(value, (own) => numbers.rounded(Math.round(own)));
  const duties = lead
    .rows("operation")
    .filter(({ year, running_hours: hours }) => year === 1 && hours !== null)
    .map((row) => [
      ownerName(style, row),
      ...[row.running_hours, row.starts, row.full_load_hours].map(whole),
      figured(row.efficiency, (share) => (share > 1.5 ? `COP ${numbers.rounded(share, 2)}` : numbers.percent(share))),
    ]);
  const cycled = lead
    .rows("operation")
    .filter(({ year, full_cycles: cycles }) => year === 1 && typeof cycles === "number");
  const hasLife = cycled.some(({ life }) => life !== null);
  const cycles = cycled.map((row) => [
    ownerName(style, row),
    figured(row.full_cycles, (own) => numbers.rounded(own)),
    ...(hasLife ? [figured(row.life, (own) => numbers.rounded(own, 2))] : []),
  ]);
  const services = lead
    .rows("flexibility")
    .filter(({ year, kwh }) => year === 1 && kwh !== 0)
    .map((row) => [ownerName(style, row), serviceOf(row, reportInputs), whole(row.kwh)]);
  const diagram = flows(style, lead);
  return [
    stretches.map(({ title, figure }, index) =>
      figureBlock(title, figure, numbers, index === 0 ? "Supply is above zero, and use below." : ""),
    ),
    tableBlock(
      `Running hours and starts, ${periodOf(reportInputs, true)}`,
      ["Plant", "Running hours", "Starts", "Full-load hours", "Efficiency"],
      duties,
      { note: cautionsOn(lead, reportInputs) },
    ),
    tableBlock(
      `Stores, ${periodOf(reportInputs, true)}`,
      ["Store", "Full cycles", ...(hasLife ? ["Life at this use (years)"] : [])],
      cycles,
    ),
    tableBlock(`Flexibility, ${periodOf(reportInputs, true)}`, ["Item", "What", "kWh"], services),
    diagram &&
      figureBlock(
        `Energy flows, ${periodOf(reportInputs, true)}`,
        diagram,
        numbers,
        "The figure beside a piece of plant is its input, or its output if that is greater.",
      ),
  ];
}
