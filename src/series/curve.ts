// Straight lines between points.

export type Knots = readonly (readonly number[])[];

/** Straight lines between [x, y] points in rising x, and level beyond the first and the last. */
export function interpolate(points: Knots, x: number): number {
  const next = points.findIndex(([at]) => at > x);
  if (next <= 0) return points[next === 0 ? 0 : points.length - 1][1];
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}
