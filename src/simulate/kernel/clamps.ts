// biome-ignore-start lint/complexity/useMathMinMax: those must handle NaN and −0, which slows the loop.
export function least(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function above0(value: f64): f64 {
  return value > 0 ? value : 0;
}
// biome-ignore-end lint/complexity/useMathMinMax: as above.
