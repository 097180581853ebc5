/** The sections whose entries take a `label`, beside the components, and the kind of name that each holds. */
export const LABELLED = {
  carriers: "carrier",
  series: "series",
  impacts: "metric",
  indices: "metric",
  constraints: "component",
  reserves: "component",
  outages: "component",
};
