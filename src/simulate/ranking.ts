// Which designs beat which.

/** A design: its unit counts, its objectives turned so that less is better, and by how much it breaks the limits. */
export interface ScoredDesign {
  readonly counts: readonly number[];
  readonly costs: readonly number[];
  readonly violation: number;
}

/** Any design within the limits beats any outside them, where only the distance counts (Deb, 2000). */
export function beats(a: ScoredDesign, b: ScoredDesign): boolean {
  if (a.violation !== b.violation) return a.violation < b.violation;
  let better = false;
  for (let k = 0; k < a.costs.length; k++) {
    if (a.costs[k] > b.costs[k]) return false;
    better ||= a.costs[k] < b.costs[k];
  }
  return better;
}

const ties = (a: ScoredDesign, b: ScoredDesign) =>
  a.violation === b.violation && a.costs.every((cost, k) => cost === b.costs[k]);

/** The unbeaten designs among those offered. Of equal ones it keeps the first. */
export class Archive {
  designs: ScoredDesign[] = [];

  offer(design: ScoredDesign): void {
    if (this.designs.some((other) => beats(other, design) || ties(other, design))) return;
    this.designs = [design, ...this.designs.filter((other) => !beats(design, other))];
  }
}

/** NSGA-II's order (Deb et al., 2002): front by front, and within a front the least crowded first. */
export function bestFirst(designs: readonly ScoredDesign[]): ScoredDesign[] {
  const sorted = designs.toSorted(
    (a, b) =>
      a.violation - b.violation || (a.costs.map((cost, k) => cost - b.costs[k]).find((difference) => difference) ?? 0),
  );
  const fronts: ScoredDesign[][] = [];
  for (const design of sorted) {
    const front = fronts.find((members) => !members.some((other) => beats(other, design)));
    if (front) front.push(design);
    else fronts.push([design]);
  }
  return fronts.flatMap((front) => {
    const room = new Map(front.map((design) => [design, 0]));
    for (const k of front[0].costs.keys()) {
      const line = front.toSorted((a, b) => a.costs[k] - b.costs[k]);
      const span = line[line.length - 1].costs[k] - line[0].costs[k] || 1;
      line.forEach((design, index) => {
        const between =
          index === 0 || index === line.length - 1 ? 1e9 : (line[index + 1].costs[k] - line[index - 1].costs[k]) / span;
        room.set(design, (room.get(design) ?? 0) + between);
      });
    }
    return front.toSorted((a, b) => (room.get(b) ?? 0) - (room.get(a) ?? 0));
  });
}
