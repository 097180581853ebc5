format: 1
scenario: scenario.yaml
stages:
  data: { do: load }
  model: { do: build, from: data }
  best: { do: optimise, from: model, dispatch: false }
  costs: { do: table, from: best, caption: Costs., values: [{ metric: cost }], rows: [variant] }
