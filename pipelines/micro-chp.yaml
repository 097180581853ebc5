# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Teymoori, Safari and Kamalinasab (2022): Tables 4 and 6, and Figs. 4 to 14. See docs/studies/micro-chp.md.
format: 1
scenario: ../scenarios/micro-chp.yaml
committed: ["*/table.md"]
variants: [base, no_element, gas_per_kwh, boiler_losses, flat_evenings, no_export, separate]

stages:
  data: { do: load }
  days: { do: cluster, from: data, method: kmeans, days: 12, peaks: false }
  model: { do: build, from: days }

  conventional: { do: optimise, from: model, variants: [separate] }
  # The element is worth little, so the least costs are proven closely.
  cheapest: { do: optimise, from: model, gap: 0.002, variants: [base, no_element] }
  changed: { do: optimise, from: model, gap: 0.01, variants: [gas_per_kwh, boiler_losses, flat_evenings, no_export] }
  # Both are flat near their optima: the last half per cent takes a far larger CHP.
  leanest:
    { do: optimise, from: model, objective: primary_energy, gap: &close 0.0025, node_limit: 300, variants: [base] }
  cleanest: { do: optimise, from: model, objective: co2, gap: *close, node_limit: 300, variants: [base] }
  whole_year: { do: verify, from: cheapest, variants: [no_element], gap: 0.01 }

  front:
    do: pareto
    from: model
    variants: [base]
    # CO₂ breaks the ties of cost first. Primary energy would use the gap's slack to cut off much of its own range.
    objectives: [cost, co2, primary_energy]
    points: 6
    gap: 0.01
    # Points at the very least CO₂ or primary energy are too slow to prove.
    node_limit: 200
  preferred:
    do: choose
    from: front
    importance:
      - &case_1 { cost: 0.7, primary_energy: 0.2, co2: 0.1 }
      - { cost: 0.6, primary_energy: 0.2, co2: 0.2 }
      - { cost: 0.5, primary_energy: 0.4, co2: 0.1 }
      - { cost: 0.5, primary_energy: 0.1, co2: 0.4 }

  # Each price traces the whole front again, as finely, and picks from it as in case 1.
  case_1: { do: choose, from: front, importance: *case_1 }
  prices:
    do: sensitivity
    from: case_1
    vary:
      markets.grid.buy.price: { times: &factors [0.1, 0.6, 1, 1.5, 2, 3] }
      markets.gas_main.buy.price: { times: *factors }
  buy_back:
    do: sensitivity
    from: case_1
    vary:
      markets.grid.sell.price: { times: *factors }
  both_prices:
    do: sensitivity
    from: case_1
    combine: grid
    vary:
      markets.grid.buy.price: { times: &grid [0.6, 1, 1.5, 2, 3] }
      markets.gas_main.buy.price: { times: *grid }

  table4:
    do: table
    from: [cheapest, leanest, cleanest]
    variants: [base, no_element]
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
      - &sold {
          label: Electricity sold,
          table: breakdown,
          where: { metric: cost, part: sale },
          times: -1,
          unit: USD,
          digits: 0,
        }
      - &pe { label: Primary energy, metric: primary_energy, digits: 0 }
      - &co2 { label: CO₂, metric: co2, digits: 0 }
      - &gap { label: Gap, table: points, times: 100, unit: "%", digits: 2 }
  table6:
    do: table
    from: preferred
    caption: The preferred point under four sets of importance factors (the paper's Table 6).
    rows: [request]
    labels: *labels
    values: [*csr, *pesr, *err, *chp, *boiler, *gap]
  fit:
    do: table
    from: conventional
    caption: The conventional system, to which the demands are fitted.
    rows: [quantity]
    columns: [variant]
    values:
      - &cost { label: Cost, metric: cost, digits: 0 }
      - { label: Electricity bought, table: breakdown, where: { metric: cost, component: grid }, digits: 0 }
      - *boiler
      - *pe
      - *co2
  experiments:
    do: table
    from: [cheapest, changed]
    caption: Least cost, with one thing changed at a time.
    rows: [variant]
    labels: *labels
    values: [*csr, *pesr, *err, *chp, *sold, *gap]
  electricity_price:
    do: table
    from: prices
    caption: The preferred point of case 1 as the electricity price changes (the paper's Figs. 5 and 6).
    rows: [markets.grid.buy.price]
    labels: *labels
    values: [*csr, *pesr, *err, *chp, *boiler, *gap]
  gas_price:
    do: table
    from: prices
    caption: The preferred point of case 1 as the gas price changes (the paper's Figs. 7 and 8).
    rows: [markets.gas_main.buy.price]
    labels: *labels
    values: [*csr, *pesr, *err, *chp, *boiler, *gap]
  buy_back_price:
    do: table
    from: buy_back
    caption: The preferred point of case 1 as the buy-back price changes (the paper's Figs. 9 and 10).
    rows: [markets.grid.sell.price]
    labels: *labels
    values: [*csr, *pesr, *err, *chp, *boiler, *gap]
  two_prices:
    do: table
    from: both_prices
    caption: The preferred point of case 1 as two prices change (the paper's Figs. 11 to 14).
    rows: [markets.grid.buy.price, markets.gas_main.buy.price]
    labels: *labels
    values: [*csr, *pesr, *err, *chp, *boiler, *gap]
  verified:
    do: table
    from: whole_year
    caption: The cheapest design without the element on typical days, and run over every step of the year.
    rows: [quantity]
    columns: [variant]
    labels: *labels
    values:
      - { label: Cost on typical days, table: comparison, column: estimate, where: { metric: cost }, digits: 0 }
      - { label: Cost over the year, metric: cost, digits: 0 }
      - {
          label: Primary energy on typical days,
          table: comparison,
          column: estimate,
          where: { metric: primary_energy },
          digits: 0,
        }
      - { label: Primary energy over the year, metric: primary_energy, digits: 0 }
      - { label: CO₂ on typical days, table: comparison, column: estimate, where: { metric: co2 }, digits: 0 }
      - { label: CO₂ over the year, metric: co2, digits: 0 }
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
    from: buy_back
    kind: lines
    caption: Savings against the buy-back price (the paper's Fig. 9).
    x: markets.grid.sell.price
    y: [*csr, *pesr, *err]
    axis_title: Saving
    labels: *labels
  fig10:
    do: figure
    from: buy_back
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
        fit,
        table4,
        experiments,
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
