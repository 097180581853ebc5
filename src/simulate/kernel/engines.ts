// How many engines run in a step, and at what load.
import { blank, Floats } from "../../basics/kernel/arrays";
import { least } from "./clamps";

/** Straight lines between points, and level beyond the last. */
function along(xs: Floats, ys: Floats, x: f64): f64 {
  let next = 1;
  while (next < xs.length && xs[next] < x) next++;
  if (next === xs.length) return ys[next - 1];
  return ys[next - 1] + ((ys[next] - ys[next - 1]) * (x - xs[next - 1])) / (xs[next] - xs[next - 1] || 1);
}

/** What is kept of each step: what was asked, how many units that calls for, how many there were, and what they did. */
enum Kept {
  ForPower,
  ForHeat,
  Called,
  Allowed,
  Running,
  Power,
  Fuel,
  Heat,
  Count,
}

export class Engines {
  units: f64 = 0;
  /** Most designs of a search ask the same of a step, and working it out takes many divisions. */
  private readonly kept: Floats;
  private at: i32 = 0;

  /** The curves are of one unit, from its least load to its greatest, in kW. */
  constructor(
    private readonly unitSize: f64,
    private readonly availability: Floats,
    private readonly powerCurve: Floats,
    private readonly fuelCurve: Floats,
    private readonly heatCurve: Floats,
  ) {
    this.kept = blank<f64>(Kept.Count * availability.length).fill(-1);
  }

  /** Runs as few as give that much power, or that much heat if it takes more. The getters then say what they did. */
  @inline
  run(step: i32, forPower: f64, forHeat: f64): void {
    const kept = this.kept;
    const at = Kept.Count * step;
    this.at = at;
    const isKnown =
      kept[at + Kept.ForPower] === forPower &&
      kept[at + Kept.ForHeat] === forHeat &&
      kept[at + Kept.Allowed] === least(kept[at + Kept.Called], this.units);
    if (!isKnown) this.dispatch(step, forPower, forHeat);
  }

  @inline
  get called(): f64 {
    return this.kept[this.at + Kept.Called];
  }

  @inline
  get running(): f64 {
    return this.kept[this.at + Kept.Running];
  }

  @inline
  get power(): f64 {
    return this.kept[this.at + Kept.Power];
  }

  @inline
  get fuel(): f64 {
    return this.kept[this.at + Kept.Fuel];
  }

  @inline
  get heat(): f64 {
    return this.kept[this.at + Kept.Heat];
  }

  private dispatch(step: i32, forPower: f64, forHeat: f64): void {
    const unitMost = this.unitSize * this.availability[step];
    const threshold = this.powerCurve[0];
    const toMeetHeat = forHeat > 0 ? this.powerFor(forHeat, unitMost) : 0;
    const wanted = toMeetHeat > forPower ? toMeetHeat : forPower;
    const starts = wanted >= threshold && wanted > 1e-9 && unitMost >= threshold && unitMost > 0;
    const called = starts ? Math.ceil(wanted / unitMost - 1e-9) : 0;
    const allowed = least(called, this.units);
    const running = starts && wanted < allowed * threshold ? allowed - 1 : allowed;
    const each = starts ? least(unitMost, wanted / running) : 0;

    const kept = this.kept;
    const at = this.at;
    kept[at + Kept.ForPower] = forPower;
    kept[at + Kept.ForHeat] = forHeat;
    kept[at + Kept.Called] = called;
    kept[at + Kept.Allowed] = allowed;
    kept[at + Kept.Running] = running;
    kept[at + Kept.Power] = running * each;
    kept[at + Kept.Fuel] = starts ? running * along(this.powerCurve, this.fuelCurve, each) : 0;
    kept[at + Kept.Heat] = starts ? running * along(this.powerCurve, this.heatCurve, each) : 0;
  }

  private powerFor(heat: f64, unitMost: f64): f64 {
    const needed = Math.ceil(heat / along(this.powerCurve, this.heatCurve, unitMost) - 1e-9);
    const each = heat / needed;
    const leastHeat = this.heatCurve[0];
    return (
      needed *
      (each < leastHeat
        ? (this.powerCurve[0] * each) / leastHeat
        : least(unitMost, along(this.heatCurve, this.powerCurve, each)))
    );
  }
}
