// Ward's hierarchical clustering.

import { squaredDistance } from "./kmeans.js";

/**
 * Ward's (1963) clustering: merges the two clusters that add least to the squared error, until `count` are left
 * and none are alike. Gives each point's cluster.
 */
export function ward(points: readonly Float64Array[], count: number): number[] {
  const labels = points.map((_, index) => index);
  const sizes = points.map(() => 1);
  const costs = points.map((a) => Float64Array.from(points, (b) => squaredDistance(a, b) / 2));
  const alive = [...labels];
  while (alive.length > 1) {
    let [a, b, least] = [0, 0, Infinity];
    for (const i of alive) for (const j of alive) if (i < j && costs[i][j] < least) [a, b, least] = [i, j, costs[i][j]];
    if (alive.length <= count && least > 0) break;
    alive.splice(alive.indexOf(b), 1);
    // Lance and Williams's update gives the merged cluster's costs from those of its parts.
    for (const k of alive) {
      const merged = (sizes[a] + sizes[k]) * costs[a][k] + (sizes[b] + sizes[k]) * costs[b][k] - sizes[k] * least;
      costs[a][k] = merged / (sizes[a] + sizes[b] + sizes[k]);
      costs[k][a] = costs[a][k];
    }
    sizes[a] += sizes[b];
    for (const [index, label] of labels.entries()) if (label === b) labels[index] = a;
  }
  return labels;
}
