/** How far an objective may be above the optimum, as a share of itself. */
export function gapOf({ objective, bound }: { objective: number; bound: number }): number {
  if (objective === Infinity || bound === -Infinity) return Infinity;
  const distance = objective - bound;
  return distance <= 1e-9 * (1 + Math.abs(objective)) ? 0 : distance / Math.max(Math.abs(objective), 1e-9);
}
