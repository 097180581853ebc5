# Written for release 18baa3f. It has every kind of stage.
format: 1
scenario: scenario.yaml
variants: [base, billed, dear_gas]
stages:
  data: { do: load }
  days: { do: cluster, from: data, days: 1 }
  model: { do: build, from: days, variants: [base, billed] }
  futures: { do: build, from: days, variants: [base, dear_gas] }
  all_steps: { do: build, from: data, variants: [base] }
  best: { do: optimize, from: model, gap: 0 }
  front: { do: pareto, from: model, objectives: [cost, co2], points: 3, gap: 0, variants: [base] }
  pick: { do: choose, from: front, importance: { cost: 0.7, co2: 0.3 } }
  check: { do: verify, from: best, dispatch: true }
  prices: { do: sensitivity, from: best, design: kept, vary: { markets.gas_main.buy.price: { times: [0.8, 1.2] } } }
  pays: { do: break_even, from: best, variants: [base], vary: { converters.chp.capex.per_kw: { times: { from: 1, to: 9 } } } }
  risk: { do: monte_carlo, from: best, draws: 3, vary: { markets.gas_main.buy.price: { times: { min: 0.9, max: 1.1 } } } }
  rules: { do: simulate, from: best, follow: electricity, variants: [base] }
  counts: { do: search, from: all_steps, follow: electricity, method: exhaustive }
  whole: { do: optimise, from: all_steps, gap: 0 }
  hedged: { do: optimise, from: futures, across: { base: 0.6, dear_gas: 0.4 }, gap: 0 }
  offers: { do: sensitivity, from: best, variants: [base], cases: offers.csv }
  near: { do: alternatives, from: best, variants: [base], within: 0.02, gap: 0 }
  dark: { do: outage, from: whole, without: [grid], up_to: 12h }
  own: { do: script, from: best, file: levy.mjs, with: { per_kwh: 0.02 } }
  summary: { do: table, from: best, caption: Costs., values: [{ metric: cost }], rows: [variant] }
  picture: { do: figure, from: front, caption: The front., kind: front, x: { metric: cost }, y: { metric: co2 } }
  report: { do: report, from: [best, front, check] }
