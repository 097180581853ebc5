import { randomLcg } from "d3-random";
import { range, sum } from "../basics/numbers.js";

export interface Clustering {
  /** The cluster of each point. */
  readonly labels: readonly number[];
  readonly squaredError: number;
}

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let axis = 0; axis < a.length; axis++) total += (a[axis] - b[axis]) ** 2;
  return total;
}

/** The best of several seeded starts. With fewer distinct points than `count`, there are fewer clusters. */
export function kMeans(points: readonly Float64Array[], count: number, seed: number, restarts: number): Clustering {
  const random = randomLcg(seed);
  const runs = range(restarts).map(() => settle(points, spreadCentres(points, count, random)));
  return runs.reduce((best, run) => (run.squaredError < best.squaredError ? run : best));
}

/** k-means++ (Arthur and Vassilvitskii, 2007): each new centre is drawn far from those before it. */
function spreadCentres(points: readonly Float64Array[], count: number, random: () => number): number[] {
  const labels = points.map(() => 0);
  const first = points[Math.floor(random() * points.length)];
  const distances = points.map((point) => squaredDistance(point, first));
  for (let cluster = 1; cluster < count && distances.some((distance) => distance > 0); cluster++) {
    let left = random() * sum(distances);
    let drawn = distances.findLastIndex((distance) => distance > 0);
    for (const [index, distance] of distances.entries()) {
      left -= distance;
      if (left >= 0) continue;
      drawn = index;
      break;
    }
    points.forEach((point, index) => {
      const distance = squaredDistance(point, points[drawn]);
      if (distance < distances[index]) [distances[index], labels[index]] = [distance, cluster];
    });
  }
  return labels;
}

/** Hartigan's method: move one point at a time while that lowers the error. It stops at better optima than Lloyd's. */
function settle(points: readonly Float64Array[], labels: number[]): Clustering {
  const centres = [...new Set(labels)].map(() => new Float64Array(points[0].length));
  const sizes = centres.map(() => 0);
  // A point need only be compared again with the clusters that changed since its last turn.
  const changedAt = centres.map(() => 0);
  const lookedAt = points.map(() => -1);
  let turn = 0;
  const shift = (cluster: number, point: Float64Array, change: number) => {
    sizes[cluster] += change;
    changedAt[cluster] = turn;
    const centre = centres[cluster];
    for (let axis = 0; axis < centre.length; axis++)
      centre[axis] += (change * (point[axis] - centre[axis])) / sizes[cluster];
  };
  for (const [index, point] of points.entries()) shift(labels[index], point, 1);

  for (let moved = true; moved;) {
    moved = false;
    points.forEach((point, index) => {
      const [home, since] = [labels[index], lookedAt[index]];
      turn += 1;
      lookedAt[index] = turn;
      if (sizes[home] === 1) return;
      let least = (squaredDistance(point, centres[home]) * sizes[home]) / (sizes[home] - 1) - 1e-12;
      for (let other = 0; other < centres.length; other++) {
        if (other === home || (changedAt[other] < since && changedAt[home] < since)) continue;
        const added = (squaredDistance(point, centres[other]) * sizes[other]) / (sizes[other] + 1);
        if (added < least) [least, labels[index]] = [added, other];
      }
      if (labels[index] === home) return;
      shift(home, point, -1);
      shift(labels[index], point, 1);
      moved = true;
    });
  }
  return { labels, squaredError: sum(points.map((point, index) => squaredDistance(point, centres[labels[index]]))) };
}
