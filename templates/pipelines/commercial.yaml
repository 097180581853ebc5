# yaml-language-server: $schema=../schemas/pipeline.schema.json
# What to find out. Each stage has a name of your choice, does one thing, and takes its input `from` another.
format: 1
scenario: ../scenarios/commercial.yaml
variants: [base] # list more of the scenario's variants to compare them
stages:
  data: { do: load }
  model: { do: build, from: data } # every step of the data

  cheapest: { do: optimise, from: model, objective: cost }
  front: { do: pareto, from: model, objectives: [cost, co2], points: 5 }

  # How the cheapest design fares if a guess is wrong.
  what_matters:
    do: sensitivity
    from: cheapest
    design: kept
    vary:
      markets.grid.buy.price: { times: [0.7, 1.3] }
      markets.gas_main.buy.price: { times: [0.7, 1.3] }
      renewables.pv.capex.per_kw: { times: [0.8, 1.2] }
      finance.discount_rate: { values: [0.03, 0.09] }
  stops_paying:
    do: break_even
    from: cheapest
    vary:
      markets.grid.buy.price: { times: { from: 1, to: 0.4 } }

  report: { do: report, from: [cheapest, front, what_matters, stops_paying, data] }
