# yaml-language-server: $schema=../schemas/pipeline.schema.json
format: 1
scenario: ../scenarios/house.yaml
stages:
  data: { do: load }
  days: { do: cluster, from: data, days: 12 }
  model: { do: build, from: days }
  cheapest: { do: optimise, from: model, objective: cost }
  front: { do: pareto, from: model, objectives: [cost, co2], points: 9 }
  prices:
    do: sensitivity
    from: cheapest
    vary:
      markets.gas_main.buy.price: { times: [0.6, 0.8, 1, 1.2, 1.4] }
      markets.grid.buy.price: { times: [0.6, 0.8, 1, 1.2, 1.4] }
  report: { do: report, from: [cheapest, front, prices, days] }
