// The charging sessions that arrive within the data, from rules, dates or a log.

import { DAY, HOUR, HOURS_A_YEAR, MINUTE } from "../basics/duration.js";
import { counted, extent, range } from "../basics/numbers.js";
import { type Path, showPath, sortedEntries } from "../basics/tree.js";
import { faultAt, type Scenario } from "../scenario/scenario.js";
import type { LogSpec, SessionSpec } from "../scenario/schema/sessions.js";
import { type Calendar, instantAt, instantOfText } from "./calendar.js";
import { type Clock, clockOf, dateOf, instantNear } from "./clock.js";
import type { Files } from "./files.js";
import type { Fleet, Session } from "./fleet.js";
import { readLog } from "./reading/session-log.js";
import { parseIso } from "./stamps.js";
import { parseWindow } from "./window.js";

export function loadFleets(scenario: Scenario, calendar: Calendar, files: Files): Record<string, Fleet> {
  const fleets = sortedEntries(scenario.value.vehicles).map(([name, { sessions: spec }]) => {
    const path = ["vehicles", name, "sessions"];
    const { sessions, notes } = Array.isArray(spec)
      ? { sessions: spec.flatMap((own, index) => listed(scenario, [...path, index], own, calendar)), notes: [] }
      : logged(scenario, path, spec, calendar, files);
    const needy = sessions.filter(({ kwh }) => kwh > 0);
    const within = needy.filter((session) => arrivesIn(calendar, session));
    const [outside, end] = [needy.length - within.length, instantAt(calendar, calendar.count)];
    const overrun = within.filter(({ to }) => to > end).length;
    const all = [
      ...notes,
      within.length === 0 && "has no effect, since none arrives in the time that the data cover.",
      within.length > 0 &&
        outside > 0 &&
        `has ${counted(outside, "session")} with an arrival outside the data, left out.`,
      overrun > 0 &&
        end - calendar.start < 360 * DAY &&
        `has ${counted(overrun, "session")} beyond the end of the data, whose rest wraps round to their start.`,
    ];
    return [name, { sessions: within, notes: all.flatMap((note) => (note ? `${showPath(path)} ${note}` : [])) }];
  });
  return Object.fromEntries(fleets);
}

const arrivesIn = (calendar: Calendar, { from }: Session) =>
  from >= calendar.start && from < instantAt(calendar, calendar.count);

function listed(scenario: Scenario, path: Path, spec: SessionSpec, calendar: Calendar): Session[] {
  const { kwh, from, to, hours, ...days } = spec;
  const [clock, source] = [clockOf(calendar.zone), Number(path.at(-1))];
  if (from !== undefined && to !== undefined && hours === undefined && Object.keys(days).length === 0) {
    const [first, last] = Object.entries({ from, to }).map(([key, written]) => {
      if (!parseIso(written)) throw faultAt(scenario, [...path, key], "is no time. Write it like 2025-01-31 18:00.");
      return instantOfText(written, clock, scenario.at([...path, key]), showPath([...path, key]));
    });
    if (last <= first) throw faultAt(scenario, [...path, "to"], 'must come after "from". Swap or correct them.');
    return [{ from: first, to: last, kwh, source }];
  }
  if (hours === undefined || from !== undefined || to !== undefined)
    throw faultAt(scenario, path, 'needs either "from" and "to", or a rule with "hours", such as 18-7.');
  const { contains } = parseWindow(days, scenario, path, calendar);
  const { edges } = parseWindow({ hours }, scenario, path, calendar);
  const first = Math.floor(clock.wall(calendar.start) / DAY);
  const midnights = range(Math.ceil((calendar.count * calendar.step) / DAY) + 1).map((day) => (first + day) * DAY);
  return midnights.filter(contains).flatMap((midnight) =>
    range(edges.length / 2)
      .map((stay) => {
        const [arrives, leaves] = [edges[2 * stay], edges[2 * stay + 1]].map((minute) => midnight + minute * MINUTE);
        const end = leaves > arrives ? leaves : leaves + DAY;
        return { from: instantNear(clock, arrives), to: instantNear(clock, end), kwh, source };
      })
      .filter((session) => arrivesIn(calendar, session)),
  );
}

const WEEK = 7 * DAY;

function logged(scenario: Scenario, path: Path, spec: LogSpec, calendar: Calendar, files: Files): Fleet {
  const at = (key: string) => scenario.at([...path, key]);
  const read = readLog(
    files.at(scenario, [...path, "file"]),
    spec,
    clockOf(spec.zone ?? calendar.zone, at("zone")),
    at,
  );
  const [clock, end] = [clockOf(calendar.zone), instantAt(calendar, calendar.count)];
  const { min, max } = extent(read.sessions.map(({ from }) => from));
  const day = (instant: number) => dateOf(clock.wall(instant));
  const covered = (shift: number) => Math.min(end, max + shift) - Math.max(calendar.start, min + shift);
  const year = HOURS_A_YEAR * HOUR + DAY / 4;
  const shift = read.sessions.some((session) => arrivesIn(calendar, session))
    ? 0
    : WEEK * Math.round((year * Math.round((calendar.start + end - min - max) / 2 / year)) / WEEK);
  const sessions = shift === 0 ? read.sessions : read.sessions.map((session) => movedBy(shift, clock, session));
  if (!sessions.some((session) => arrivesIn(calendar, session)))
    throw faultAt(
      scenario,
      [...path, "file"],
      `runs from ${day(min)} to ${day(max)}, but the data from ${day(calendar.start)} to ${day(end - 1)}. Set time.start and time.span to days that it covers.`,
    );
  const idle = Math.floor((end - calendar.start - covered(shift)) / DAY);
  const notes = [
    ...read.notes,
    ...(shift === 0
      ? []
      : [`was moved by ${counted(shift / WEEK, "week")} to the year of the data, keeping its weekdays.`]),
    ...(idle > 7
      ? [`runs from ${day(min)} to ${day(max)}, so nothing is charged on the other ${idle} days of the data.`]
      : []),
  ];
  return { sessions, notes };
}

/** It keeps its time of arrival on the local clock, and its length. */
function movedBy(shift: number, clock: Clock, session: Session): Session {
  const from = instantNear(clock, clock.wall(session.from) + shift);
  return { ...session, from, to: from + session.to - session.from };
}

/** Each step of the data that a session touches, in order, with its hours in it. The data's end wraps round to their start. */
export function* stepsOfSession(calendar: Calendar, { from, to }: Session): Generator<[index: number, hours: number]> {
  for (let index = Math.floor((from - calendar.start) / calendar.step); instantAt(calendar, index) < to; index++)
    yield [
      index % calendar.count,
      (Math.min(to, instantAt(calendar, index + 1)) - Math.max(from, instantAt(calendar, index))) / HOUR,
    ];
}

/** In kW: each session's energy, spread evenly over its stay. */
export function evenLoadOf(calendar: Calendar, { sessions }: Fleet): Float64Array {
  const load = new Float64Array(calendar.count);
  for (const session of sessions)
    for (const [index, hours] of stepsOfSession(calendar, session))
      load[index] += (session.kwh * hours * HOUR * HOUR) / ((session.to - session.from) * calendar.step);
  return load;
}
