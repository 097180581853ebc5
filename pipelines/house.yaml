# yaml-language-server: $schema=../schemas/pipeline.schema.json
# What to find out. Each stage has a name of your choice, does one thing, and takes its input `from` another.
format: 1
scenario: ../scenarios/house.yaml
variants: [base] # list more of the scenario's variants to compare them
stages:
  data: { do: load }
  model: { do: build, from: data } # every step of the data

  cheapest: { do: optimise, from: model, objective: cost }
  front: { do: pareto, from: model, objectives: [cost, co2], points: 5 }

  # How the cheapest design fares if a guess is wrong: each alone, and then all at once.
  what_matters:
    do: sensitivity
    from: cheapest
    design: kept
    vary:
      markets.gas_main.buy.price: { times: [0.7, 1.3] }
      markets.grid.buy.price: { times: [0.7, 1.3] }
      renewables.pv.capex.per_kw: { times: [0.8, 1.2] }
      finance.discount_rate: { values: [0.02, 0.07] }
  risk:
    do: monte_carlo
    from: cheapest
    draws: 20 # a first look: each draw runs a whole year, and the tails need a few hundred
    vary:
      markets.gas_main.buy.price: { times: { min: 0.6, likeliest: 1, max: 1.5 } }
      markets.grid.buy.price: { times: { min: 0.7, likeliest: 1, max: 1.3 } }

  report: { do: report, from: [cheapest, front, what_matters, risk] }
