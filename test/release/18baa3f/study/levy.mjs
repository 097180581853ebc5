export default ({ inputs, settings }) => ({
  owed: inputs.best.energy
    .params(settings)
    .filter((row) => row.direction === "out" && row.component === "grid")
    .derive({ levy: (row, $) => row.kwh * $.per_kwh })
    .select("variant", "levy"),
});
