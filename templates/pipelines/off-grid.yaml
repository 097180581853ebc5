# yaml-language-server: $schema=../schemas/pipeline.schema.json
# What to find out. Each stage has a name of your choice, does one thing, and takes its input `from` another.
format: 1
scenario: ../scenarios/off-grid.yaml
variants: [base] # list more of the scenario's variants to compare them
stages:
  data: { do: load }
  model: { do: build, from: data } # every step of the data, and so its worst day

  cheapest: { do: optimise, from: model, objective: cost }

  controller: { do: simulate, from: cheapest, follow: electricity } # the same design under plain rules
  front: { do: pareto, from: model, objectives: [cost, co2], points: 5 }

  # The diesel price, per litre, below which the design no longer pays.
  stops_paying:
    do: break_even
    from: cheapest
    vary:
      markets.depot.buy.price: { values: { from: 1.4, to: 0.2 } }

  report: { do: report, from: [cheapest, controller, front, stops_paying] }
