# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Teymoori, Safari and Kamalinasab (2022): Tables 4 and 6, and Figs. 4 to 14. See docs/studies/micro-chp.md.
format: 1
scenario: ../scenarios/micro-chp.yaml
variants: [base, no_element, gas_per_kwh]

stages:
  data: { do: load }
  days: { do: cluster, from: data, method: kmeans, days: 12, peaks: false }
  model: { do: build, from: days }

  cheapest: { do: optimise, from: model, objective: cost, gap: 0.01 }
  leanest: { do: optimise, from: model, objective: primary_energy, gap: 0.01, variants: [base] }
  cleanest: { do: optimise, from: model, objective: co2, gap: 0.01, variants: [base, gas_per_kwh] }
  whole_year: { do: verify, from: cheapest, variants: [no_element] }

  # With the heating element, each point takes seconds to prove. It moves the least cost by about 1 %, so the
  # fronts and the sweeps leave it out.
  front:
    do: pareto
    from: model
    variants: [no_element, gas_per_kwh]
    objectives: [cost, primary_energy, co2]
    points: 6
    gap: 0.005
  preferred:
    do: choose
    from: front
    importance:
      - { cost: 0.7, primary_energy: 0.2, co2: 0.1 }
      - { cost: 0.6, primary_energy: 0.2, co2: 0.2 }
      - { cost: 0.5, primary_energy: 0.4, co2: 0.1 }
      - { cost: 0.5, primary_energy: 0.1, co2: 0.4 }

  # Each price traces a coarser front of its own, and picks from it as in case 1.
  coarse_front:
    do: pareto
    from: model
    variants: [no_element]
    objectives: [cost, primary_energy, co2]
    points: 4
    gap: 0.01
  case_1: { do: choose, from: coarse_front, importance: { cost: 0.7, primary_energy: 0.2, co2: 0.1 } }
  prices:
    do: sensitivity
    from: case_1
    vary:
      markets.grid.buy.price: { times: &factors [0.1, 0.5, 1, 1.5, 2, 3] }
      markets.gas_main.buy.price: { times: *factors }
      markets.grid.sell.price: { times: *factors }
  both_prices:
    do: sensitivity
    from: case_1
    combine: grid
    vary:
      markets.grid.buy.price: { times: { from: 0.6, to: 3, steps: 3 } }
      markets.gas_main.buy.price: { times: { from: 0.6, to: 3, steps: 3 } }

  table4:
    do: table
    from: [cheapest, leanest, cleanest]
    caption: Optima under each objective, against grid and boiler (the paper's Table 4).
    rows: [quantity]
    columns: [variant, stage]
    labels: &labels
      base: As published
      cheapest: least cost
      leanest: least primary energy
      cleanest: least CO₂
      request: Case
      markets.grid.buy.price: Electricity price (× base)
      markets.gas_main.buy.price: Gas price (× base)
      markets.grid.sell.price: Buy-back price (× base)
    values:
      - &chp { label: CHP, table: sizes, where: { component: chp }, digits: 2 }
      - &boiler { label: Boiler, table: sizes, where: { component: boiler }, digits: 2 }
      - { label: Tank, table: sizes, where: { component: tank }, digits: 1 }
      - &csr { label: Cost saving, metric: cost_saving_ratio, times: 100, unit: "%", digits: 1 }
      - &pesr { label: Primary energy saving, metric: primary_energy_saving_ratio, times: 100, unit: "%", digits: 1 }
      - &err { label: CO₂ reduction, metric: co2_saving_ratio, times: 100, unit: "%", digits: 1 }
      - { label: Payback, metric: payback, digits: 1 }
      - { label: Yearly saving, metric: yearly_saving, digits: 0 }
      - {
          label: Electricity bought,
          table: breakdown,
          where: { metric: cost, component: [grid, standing_charge], part: [purchase, fee] },
          digits: 0,
        }
      - { label: Gas bought, table: breakdown, where: { metric: cost, component: gas_main }, digits: 0 }
      - {
          label: Electricity sold,
          table: breakdown,
          where: { metric: cost, part: sale },
          times: -1,
          unit: USD,
          digits: 0,
        }
      - { label: Primary energy, metric: primary_energy, digits: 0 }
      - { label: CO₂, metric: co2, digits: 0 }
      - { label: Gap, table: points, times: 100, unit: "%", digits: 2 }
  table6:
    do: table
    from: preferred
    caption: The preferred point under four sets of importance factors (the paper's Table 6).
    rows: [variant, request]
    labels: *labels
    values: [*csr, *pesr, *err, *chp, *boiler]
  verified:
    do: table
    from: whole_year
    caption: The main design on typical days, and run over every step of the year.
    rows: [quantity]
    columns: [variant]
    labels: *labels
    values:
      - { label: Cost on typical days, table: comparison, column: estimate, where: { metric: cost }, digits: 0 }
      - { label: Cost over the year, metric: cost, digits: 0 }
      - { label: Unmet energy, metric: unmet_energy, digits: 0 }
      - { label: Hours with a shortfall, metric: unmet_hours, digits: 0 }

  front_figure:
    do: figure
    from: front
    kind: front
    caption: The augmented ε-constraint front.
    x: *csr
    y: [*pesr, *err]
    connect: false
    colour: variant
  fig4a:
    do: figure
    from: [cheapest, leanest, cleanest]
    variants: [base]
    kind: lines
    caption: Heat in the tank on each typical day, under each objective (the paper's Fig. 4a).
    x: hour
    y: &stored { label: Stored heat, table: levels }
    colour: stage
    panels: day
    labels: *labels
  fig4b:
    do: figure
    from: cheapest
    variants: [base, no_element]
    kind: lines
    caption: Heat in the tank at least cost, with and without the heating element (the paper's Fig. 4b).
    x: hour
    y: *stored
    colour: variant
    panels: day
    labels: *labels
  fig5:
    do: figure
    from: prices
    kind: lines
    caption: Savings against the electricity price (the paper's Fig. 5).
    x: markets.grid.buy.price
    y: [*csr, *pesr, *err]
    axis_title: Saving
    labels: *labels
  fig6:
    do: figure
    from: prices
    kind: lines
    caption: Sizes against the electricity price (the paper's Fig. 6).
    x: markets.grid.buy.price
    y: [*chp, *boiler]
    axis_title: Size
    labels: *labels
  fig7:
    do: figure
    from: prices
    kind: lines
    caption: Savings against the gas price (the paper's Fig. 7).
    x: markets.gas_main.buy.price
    y: [*csr, *pesr, *err]
    axis_title: Saving
    labels: *labels
  fig8:
    do: figure
    from: prices
    kind: lines
    caption: Sizes against the gas price (the paper's Fig. 8).
    x: markets.gas_main.buy.price
    y: [*chp, *boiler]
    axis_title: Size
    labels: *labels
  fig9:
    do: figure
    from: prices
    kind: lines
    caption: Savings against the buy-back price (the paper's Fig. 9).
    x: markets.grid.sell.price
    y: [*csr, *pesr, *err]
    axis_title: Saving
    labels: *labels
  fig10:
    do: figure
    from: prices
    kind: lines
    caption: Sizes against the buy-back price (the paper's Fig. 10).
    x: markets.grid.sell.price
    y: [*chp, *boiler]
    axis_title: Size
    labels: *labels
  fig11:
    do: figure
    from: both_prices
    kind: heatmap
    caption: Cost saving against both prices (the paper's Fig. 11).
    x: markets.grid.buy.price
    y: markets.gas_main.buy.price
    shade: *csr
    labels: *labels
  fig12:
    do: figure
    from: both_prices
    kind: heatmap
    caption: Primary energy saving against both prices (the paper's Fig. 12).
    x: markets.grid.buy.price
    y: markets.gas_main.buy.price
    shade: *pesr
    labels: *labels
  fig13:
    do: figure
    from: both_prices
    kind: heatmap
    caption: CO₂ reduction against both prices (the paper's Fig. 13).
    x: markets.grid.buy.price
    y: markets.gas_main.buy.price
    shade: *err
    labels: *labels
  fig14:
    do: figure
    from: both_prices
    kind: heatmap
    caption: Sizes against both prices (the paper's Fig. 14).
    x: markets.grid.buy.price
    y: markets.gas_main.buy.price
    shade: [*chp, *boiler]
    labels: *labels

  report:
    do: report
    from:
      [
        cheapest,
        table4,
        verified,
        table6,
        front_figure,
        fig4a,
        fig4b,
        fig5,
        fig6,
        fig7,
        fig8,
        fig9,
        fig10,
        fig11,
        fig12,
        fig13,
        fig14,
      ]
