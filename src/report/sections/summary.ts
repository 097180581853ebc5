// Page one: what to build, what it costs and saves, how sure that is, and what would change the answer.

import { HOUR } from "../../basics/duration.js";
import { type Content, markup } from "../../basics/markup.js";
import { sum } from "../../basics/numbers.js";
import { LOSS_OF_SUPPLY } from "../../model/system/charges.js";
import { yearsInCost } from "../../scenario/periods.js";
import { isTooClose, TOO_CLOSE } from "../../study/compare/npv-range.js";
import { labelOf, withUnitInBrackets } from "../../tables/paper/labels.js";
import { PointView, totalOfRows } from "../../tables/point-view.js";
import { npvRangeIn } from "../../tables/summary.js";
import { inSentence, listed } from "../../tables/words/names.js";
import { handyUnit } from "../../tables/words/numbers.js";
import { figured, listBlock, NumberCell, paragraph, tableBlock } from "../blocks.js";
import {
  changesAnything,
  impactsOf,
  isByCostAlone,
  isPathway,
  periodOf,
  type ReportInputs,
  stageResultsOf,
  testsOf,
} from "../inputs.js";
import { describeLimits } from "../limits.js";
import { plainNotes } from "../notes.js";
import { type Item, itemsOf, leftOutOf, withSize } from "../plant.js";
import { turningPoints } from "../turning-points.js";
import { firstStep } from "./pathway.js";
import { describeDraws, describeLasting } from "./risk.js";

/** The proposal in the stage that sized it, if the report has that. */
const sizedAs = (lead: PointView, { allResults, sizing }: ReportInputs) =>
  new PointView(allResults.find(({ name }) => name === sizing?.name) ?? lead.source, lead.variant, lead.point);

function recommendation(lead: PointView, reportInputs: ReportInputs): Content {
  const { numbers } = reportInputs;
  const items = itemsOf(lead, reportInputs);
  const [fresh, kept, leftOut] = [
    items.filter(({ isNew }) => isNew),
    items.filter(({ isNew }) => !isNew),
    leftOutOf(lead, reportInputs).map(inSentence),
  ];
  const phrase = (some: readonly Item[]) =>
    listed(some.map((item) => withSize({ ...item, name: inSentence(item.name) })));
  const sized = sizedAs(lead, reportInputs);
  const isOpen = isTooClose(npvRangeIn(lead.rows("metrics")));
  const isForCost =
    !isOpen && sized.rows("points")[0]?.status === "optimal" && isByCostAlone(stageResultsOf(lead), reportInputs);
  const design = fresh.length > 5 ? "the equipment below" : phrase(fresh);
  const [none, does] = leftOut.length > 1 ? [`none of ${listed(leftOut)}`, "pays"] : [leftOut[0], "does not pay"];
  const why = isForCost
    ? `At these prices, ${none} ${does}.`
    : `Under this study's aims and limits, ${none} was ${leftOut.length > 1 ? "" : "not "}chosen.`;
  const sentence = isOpen
    ? `It is ${TOO_CLOSE}, so nothing is recommended.${fresh.length > 0 ? ` The design studied: ${design}.` : ""}`
    : fresh.length > 0
      ? `${Number(lead.metric("npv")) < 0 ? "The design studied" : "Recommended"}: ${design}.`
      : leftOut.length > 0
        ? `${changesAnything(lead) ? "Buy nothing new" : "Keep the site as it is"}. ${why}`
        : "There is nothing to buy: the study is of how the site's plant is run.";
  const aside = [
    fresh.length > 0 &&
      leftOut.length > 0 &&
      `Considered, and ${isForCost ? "not worth building" : "not chosen"}: ${listed(leftOut)}.`,
    fresh.length > 0 &&
      kept.length > 0 &&
      `Still in place: ${kept.length > 5 ? "the rest of today's plant" : phrase(kept)}.`,
  ];
  const show = (price: number) => numbers.rounded(Math.round(price));
  const head = ["Equipment", "Size", withUnitInBrackets({ label: "Price", unit: lead.unitOf("cost") })];
  const rows = fresh
    .slice(0, 9)
    .map(({ name, size, price }) => [name, new NumberCell(size), figured(price > 0 ? price : undefined, show)]);
  const capital = lead.metric("capital");
  const anyway = Number(capital) - sum(fresh.map(({ price }) => price));
  const isNet = Math.abs(anyway) > 1e-6 * Math.abs(Number(capital));
  const rest =
    fresh.length > 9
      ? [
          [
            `${fresh.length - 9} more, which the workbook lists`,
            "",
            figured(sum(fresh.slice(9).map(({ price }) => price)), show),
          ],
        ]
      : [];
  const net = isNet
    ? [[anyway < 0 ? "Less what would be spent anyway" : "What goes with it", "", figured(anyway, show)]]
    : [];
  return [
    markup`<p class="lead">${sentence}</p>`,
    fresh.length > Number(!isNet) && tableBlock("", head, [...rows, ...rest, ...net]),
    paragraph(aside.filter(Boolean).join(" ")),
  ];
}

/** The figures of page one, which the workbook has too. */
export function headlines(
  lead: PointView,
  reportInputs: ReportInputs,
): { name: string; value: number; unit: string }[] {
  const { style } = reportInputs;
  const [money, period] = [lead.unitOf("cost"), periodOf(reportInputs)];
  const before = (metric: string) => lead.baselineRows("metrics").find((row) => row.metric === metric)?.value;
  const isCompared = changesAnything(lead);
  const impacts = impactsOf(lead)
    .slice(0, 1)
    .map((impact) => {
      const [name, unit, saved] = [
        labelOf(style, "metric", impact),
        lead.unitOf(impact),
        Number(before(impact)) - Number(lead.metric(impact)),
      ];
      return isCompared && !Number.isNaN(saved)
        ? { name: `${name} ${saved < 0 ? "added" : "saved"} ${period}`, value: Math.abs(saved), unit }
        : { name: `${name} ${period}`, value: lead.metric(impact), unit };
    });
  const saving = lead.metric("yearly_saving");
  const served = totalOfRows(
    lead
      .rows("energy")
      .filter(({ component, direction }) => style.sections[String(component)] === "demands" && direction === "in"),
    "kwh",
  );
  const figures = isCompared
    ? [
        {
          name: isPathway(reportInputs) ? "Extra investment in all" : "Investment",
          value: lead.metric("capital"),
          unit: money,
        },
        {
          name: `${Number(saving) < 0 ? "Extra cost" : "Saving"} a year${isPathway(reportInputs) ? ", on average" : ""}`,
          value: saving && Math.abs(saving),
          unit: money,
        },
        ...(saving === undefined ? [{ name: `Cost ${period}`, value: lead.metric("cost"), unit: money }] : []),
        ...(isTooClose(npvRangeIn(lead.rows("metrics")))
          ? [
              { name: "Net present value, at least", value: lead.metric("npv_least"), unit: money },
              { name: "Net present value, at most", value: lead.metric("npv_most"), unit: money },
            ]
          : [
              { name: "Payback", value: isPathway(reportInputs) ? undefined : lead.metric("payback"), unit: "years" },
              { name: "Net present value", value: lead.metric("npv"), unit: money },
            ]),
      ]
    : [
        {
          name: isPathway(reportInputs) ? "Investment now" : "Investment",
          value: lead.details?.baseline
            ? undefined
            : sum(lead.details?.prices.map((row) => Number(row[3])) ?? []) || undefined,
          unit: money,
        },
        { name: `Cost ${period}`, value: lead.metric("cost"), unit: money },
        {
          name: "Cost of a kWh served",
          value:
            lead.metric("levelised_cost") ??
            (yearsInCost(reportInputs.scenario.value) || served === 0
              ? undefined
              : Number(lead.metric("cost")) / served),
          unit: money,
        },
      ];
  return [...figures, ...impacts].flatMap(({ value, ...rest }) => (value === undefined ? [] : { ...rest, value }));
}

function worth(lead: PointView, reportInputs: ReportInputs): string {
  const { numbers, scenario, baseline, style } = reportInputs;
  const [money, period] = [lead.unitOf("cost"), periodOf(reportInputs)];
  const hasCapital = lead.rows("breakdown").some(({ part, value }) => part === "capital" && value !== 0);
  const [cost, before] = [Number(lead.metric("cost")), lead.baselineRows("metrics")[0]?.value];
  const all = `${hasCapital ? "With equipment spread over its life, energy" : "Energy"} costs the site ${numbers.amount(cost, money)} ${period}${yearsInCost(scenario.value) ? ", discounted" : ""}`;
  if (!baseline) return `${all}. The study has no present system to compare it with, so it gives no saving or payback.`;
  if (typeof before !== "number")
    return `${all}. The present system cannot serve the site in this study, so there is no saving or payback to give.`;
  if (!changesAnything(lead)) return `${all}.`;
  const [npv, irr, own, years] = [
    lead.metric("npv"),
    lead.metric("irr"),
    lead.metric("owner_irr"),
    lead.rows("cashflow").length - 1,
  ];
  const range = npvRangeIn(lead.rows("metrics"));
  const isOpen = isTooClose(range);
  const terms = `over ${years} years at a discount rate of ${numbers.percent(scenario.value.finance?.discount_rate ?? 0, 3)}${scenario.value.finance?.tax_rate ? ", after tax" : ""}`;
  return [
    `${all}, against ${numbers.amount(before, money)} for “${labelOf(style, "variant", baseline.variant)}”.`,
    hasCapital &&
      lead.metric("yearly_saving") !== undefined &&
      "The saving above is in running costs, before paying for the equipment.",
    npv !== undefined &&
      (isOpen
        ? `The search did not settle whether it pays ${terms}.`
        : npv < 0
          ? `It does not pay for itself ${terms}.`
          : `The net present value is what the project gains ${terms}.`),
    range &&
      !isOpen &&
      Number.isFinite(range.most - range.least) &&
      range.most - range.least > 0.01 * Math.abs(Number(npv)) &&
      `Within what the search left open, it lies between ${numbers.amount(range.least, money)} and ${numbers.amount(range.most, money)}.`,
    !isOpen &&
      irr !== undefined &&
      `The investment returns ${numbers.percent(irr)} a year${own === undefined ? "" : `, and the owner's own money ${numbers.percent(own)}`}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function selfSupply(lead: PointView, { numbers }: ReportInputs): string {
  const [used, made] = ["self_consumption", "self_sufficiency"].map((name) => lead.metric(name));
  return used === undefined || made === undefined
    ? ""
    : `The site uses ${numbers.percent(used)} of its own electricity, and makes ${numbers.percent(made)} of what it uses.`;
}

function proofOf(lead: PointView, reportInputs: ReportInputs): string[] {
  const { numbers, allResults, sizing } = reportInputs;
  const stageResults = stageResultsOf(lead);
  const sized = allResults.find(({ name }) => name === sizing?.name) ?? stageResults;
  const [{ status, gap } = { status: "", gap: null }] =
    sized.does === "verify" ? [] : new PointView(sized, lead.variant, lead.point).rows("points");
  const within =
    typeof gap === "number" && gap > 0 ? `no design is better by more than ${numbers.atMost(gap)}` : undefined;
  const isOnLevelYield = lead.rows("notes").some(({ note }) => String(note).startsWith("The solver saw a level yield"));
  const isMyopic = sizing?.settings.foresight === "none";
  const proof = isMyopic
    ? "each period was sized by itself, with no thought of the later ones"
    : {
        optimal: `${within ?? "no design on offer is better"}${isOnLevelYield ? " at the level yield" : ""}`,
        best_found: within ?? "it is the best that a search found, but not proven the best",
        time_limit: `the search was stopped by its time limit${within ? `, and ${within}` : ""}`,
      }[String(status)];
  const [days, steps] = [
    stageResults.after.some(({ does }) => does === "cluster"),
    `every ${reportInputs.dataset.calendar.step === HOUR ? "hour" : "step"} of the data`,
  ];
  const ran = stageResults.does === "verify" && lead.rows("points")[0].gap;
  if (["simulate", "search"].includes(stageResults.does))
    return [`It was run through ${steps} by a plain controller${proof ? `. Under that, ${proof}` : ""}.`];
  if (stageResults.does === "verify" && days)
    return [
      `It was sized on typical days${proof ? `, where ${proof}` : ""}. The figures here come from running it through ${steps}${Number(ran) > 0.001 ? `, to within ${numbers.atMost(Number(ran))} of its best operation` : ""}.`,
    ];
  if (days)
    return [
      `It was sized on typical days, which can flatter, and has not been checked over all the data.${proof ? ` On those days, ${proof}.` : ""}`,
    ];
  return [
    `${itemsOf(lead, reportInputs).some(({ isNew }) => isNew) ? "It was sized and run" : "All that was offered was tried"} on ${steps}, with perfect foresight${isMyopic ? " within each period" : ""}.${proof ? ` On these assumptions, ${proof}.` : ""}`,
  ];
}

function riskOf(lead: PointView, reportInputs: ReportInputs): string[] {
  const { numbers } = reportInputs;
  const [drawn] = testsOf(reportInputs, "monte_carlo").map((stageResults) =>
    describeDraws(new PointView(stageResults, lead.variant, lead.point), reportInputs),
  );
  const [expected, regret] = ["expected_npv", "expected_regret"].map((name) =>
    sizedAs(lead, reportInputs).metric(name),
  );
  const futures =
    regret !== undefined &&
    `It is one ${isPathway(reportInputs) ? "first step" : "design"} for several futures, and the figures are those of “${labelOf(reportInputs.style, "variant", lead.variant)}”.${expected === undefined ? "" : ` Over all of them, the net present value is ${numbers.amount(expected, lead.unitOf("cost"))}.`}`;
  const [outage] = testsOf(reportInputs, "outage").map((stageResults) =>
    describeLasting(stageResults, lead, reportInputs),
  );
  const [waiting, foresight] = ["value_of_waiting", "value_of_foresight"].map((name) => {
    const [sized, own] = [sizedAs(lead, reportInputs), sizedAs(lead, reportInputs).metric(name)];
    return own === undefined ? undefined : numbers.amount(own, sized.unitOf(name));
  });
  return [
    drawn,
    futures,
    waiting &&
      `Leaving the later purchases open until the future is known is worth ${waiting}, against settling them all now.`,
    foresight && `Looking ahead would save ${foresight}.`,
    outage,
  ].filter((line) => typeof line === "string");
}

const MOST_NOTES = 3;

/** All that the reader must be told, the gravest first. */
export function notesOf(reportInputs: ReportInputs): string[] {
  const { lead, allResults, sizing, caveats } = reportInputs;
  const sized = allResults.find(({ name }) => name === sizing?.name);
  const own = lead
    ? [lead, ...(sized ? [new PointView(sized, lead.variant, lead.point)] : [])].flatMap((view) =>
        view.rows("notes").map(({ note }) => note),
      )
    : [];
  const ofData = /^(Built on|Gaps in|time\.stands_for)/;
  return plainNotes(
    [
      ...own.filter((note) => /^On all the data|unmet/.test(String(note))),
      ...caveats.filter((note) => ofData.test(note)),
      ...own,
      ...caveats,
    ],
    reportInputs,
  );
}

export function summary(reportInputs: ReportInputs): Content {
  const { lead, numbers } = reportInputs;
  const notes = notesOf(reportInputs);
  if (!lead) return listBlock(notes);
  const unmet = Number(lead.metric(LOSS_OF_SUPPLY));
  const alarms = [
    lead.rows("points")[0].status === "violates_limits" && "This design does not meet all demands or limits.",
    unmet > 1e-9 && `It leaves ${numbers.percent(unmet)} of the demand unmet, which its cost and savings do not count.`,
  ].filter(Boolean);
  const cards = headlines(lead, reportInputs).map(
    ({ name, value, unit }) =>
      markup`<div><dt>${name}</dt><dd>${numbers.rounded(value / handyUnit(unit, value).factor, unit === "years" ? 2 : 3)} <small>${handyUnit(unit, value).name}</small></dd></div>`,
  );
  const more = notes.length > MOST_NOTES ? ["The section on the method has further cautions."] : [];
  const turns = turningPoints(lead, reportInputs);
  return [
    alarms.length > 0 && markup`<p class="alarm">${alarms.join(" ")}</p>`,
    isPathway(reportInputs) ? firstStep(lead, reportInputs) : recommendation(lead, reportInputs),
    paragraph(describeLimits(lead, reportInputs)),
    markup`<dl class="cards">${cards}</dl>`,
    paragraph([worth(lead, reportInputs), selfSupply(lead, reportInputs)].filter(Boolean).join(" ")),
    markup`<h3>How sure is this?</h3>${listBlock([...proofOf(lead, reportInputs), ...riskOf(lead, reportInputs), ...notes.slice(0, MOST_NOTES), ...more])}`,
    markup`<h3>What would change the answer?</h3>${listBlock(turns.length > 0 ? turns : ["Other prices or demands might. None were tested for this design."])}`,
  ];
}
