# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Di Somma et al. (2016): Figs. 6 to 9, and a summer day. See docs/studies/hotel-operation.md.
format: 1
scenario: ../scenarios/hotel-operation.yaml
variants:
  [
    base,
    config_2,
    config_3,
    config_4,
    config_5,
    config_6,
    config_7,
    config_8,
    config_9,
    no_discount,
    weather_cop,
    summer,
  ]

stages:
  data: { do: load }
  model: { do: build, from: data }

  cheapest: { do: optimise, from: model, objective: cost, gap: 0.0001 }
  cleanest: { do: optimise, from: model, objective: co2, gap: 0.0001 }
  weighted:
    do: pareto
    from: model
    variants: [base, no_discount, config_3, config_6, config_8]
    method: weights
    objectives: [cost, co2]
    points: 101
    gap: 0.0001
  epsilon: { do: pareto, from: model, variants: [base], objectives: [cost, co2], points: 41, gap: 0.0001 }

  configurations:
    do: table
    from: [cheapest, cleanest]
    caption: A day's cost and CO₂ under each objective, and the saving against conventional supply (the paper's Fig. 8).
    rows: [variant]
    columns: [stage, quantity]
    labels: &labels
      base: 1 Reference
      cold_tank: cold tank
      cheapest: Least cost
      cleanest: Least CO₂
      weighted: 101 weights
      epsilon: 41 limits on CO₂
      weights.cost: Weight on cost, ω
      variant: Configuration
      on_exhaust: on exhaust
      on_gas: on gas
      water_boiler: boiler
      heating_boiler: boiler
      heat_pump: heat pump
      absorption_chiller: absorption chiller
      hot_water: Hot water
      space_heat: Space heating
      electricity: Electricity
      cold: Cooling
    values:
      - &cost { label: Cost, metric: cost, digits: 0 }
      - &co2 { label: CO₂, metric: co2, digits: 0 }
      - { label: Cost saving, metric: cost_saving_ratio, times: 100, unit: "%", digits: 1 }
      - { label: CO₂ saving, metric: co2_saving_ratio, times: 100, unit: "%", digits: 1 }
  trade_offs:
    do: table
    from: weighted
    variants: [base]
    caption: The reference system along its weighted front (the paper's Fig. 7).
    where: &tenths { weights.cost: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1] }
    rows: [weights.cost]
    labels: *labels
    values:
      - *cost
      - *co2
      - label: Electricity from the engine
        table: energy
        where: { component: engine, carrier: electricity }
        per: { table: energy, where: { carrier: electricity, direction: out } }
        times: 100
        unit: "%"
        digits: 0
      - label: Space heating from the heat pump
        table: energy
        where: { component: heat_pump, carrier: space_heat }
        per: { table: energy, where: { carrier: space_heat, direction: out, component: [heat_pump, heating_boiler] } }
        times: 100
        unit: "%"
        digits: 0
  summer_cooling:
    do: table
    from: [cheapest, cleanest]
    variants: [summer]
    caption: Who supplies the cooling on a summer day.
    rows: [component, mode]
    columns: [stage, quantity]
    labels: *labels
    values: [{ label: Cooling, table: energy, where: { carrier: cold, direction: out }, digits: 0 }]

  fig6:
    do: figure
    from: weighted
    variants: [base, no_discount]
    kind: front
    caption: Weighted fronts with and without the excise discount (the paper's Fig. 6).
    x: *cost
    y: *co2
    labels: { base: With the excise discount }
  fig7:
    do: figure
    from: weighted
    variants: [base]
    kind: bars
    caption: Who supplies each demand along the front (the paper's Fig. 7).
    where: *tenths
    x: weights.cost
    y:
      label: Share of supply
      table: energy
      where: &suppliers
        direction: out
        carrier: [electricity, hot_water, space_heat]
        component: [grid, engine, solar, water_boiler, heating_boiler, heat_pump]
      per: { table: energy, where: *suppliers, over: [component, mode] }
      times: 100
      unit: "%"
    colour: [component, mode]
    panels: carrier
    labels: { <<: *labels, water_boiler: water boiler, heating_boiler: heating boiler }
  fig8:
    do: figure
    from: [cheapest, cleanest]
    variants: [base, config_2, config_3, config_4, config_5, config_6, config_7, config_8, config_9]
    kind: bars
    caption: The least cost and the least CO₂ of each configuration (the paper's Fig. 8).
    x: variant
    y:
      - { label: Least cost, metric: cost, where: { stage: cheapest } }
      - { label: Least CO₂, metric: co2, where: { stage: cleanest } }
    labels: *labels
  fig9:
    do: figure
    from: weighted
    variants: [base, config_3, config_6, config_8]
    kind: front
    caption: Weighted fronts of configurations 1, 3, 6 and 8 (the paper's Fig. 9).
    x: *cost
    y: *co2
    labels: *labels
  both_methods:
    do: figure
    from: [epsilon, weighted]
    variants: [base]
    kind: front
    caption: The ε-constraint front beside the weighted one.
    x: *cost
    y: *co2
    connect: false
    labels: *labels
  summer_dispatch:
    do: figure
    from: [cheapest, cleanest]
    variants: [summer]
    kind: dispatch
    caption: Cooling on a summer day.
    carrier: cold
    panels: stage
    labels: *labels

  report:
    do: report
    from:
      [
        cheapest,
        epsilon,
        configurations,
        trade_offs,
        fig6,
        fig7,
        fig8,
        fig9,
        both_methods,
        summer_cooling,
        summer_dispatch,
      ]
