# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Di Somma et al. (2016): Figs. 6 to 9, and a summer day. See docs/studies/hotel-operation.md.
format: 1
scenario: ../scenarios/hotel-operation.yaml
committed: ["*/table.md"]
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
    small_engine,
    large_engine,
    dear_gas,
    more_solar,
    small_turbine,
  ]

stages:
  data: { do: load }
  # The season's mean day. It stands for 90 days, so the tables and figures divide its totals by 90.
  day: { do: cluster, from: data, method: calendar }
  model: { do: build, from: day }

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
  weighted_small:
    {
      do: pareto,
      from: model,
      variants: [small_engine],
      method: weights,
      objectives: [cost, co2],
      points: 11,
      gap: 0.0001,
    }
  whole_winter: { do: verify, from: cheapest, variants: [base] }

  configurations:
    do: table
    from: [cheapest, cleanest]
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
        more_solar,
        small_turbine,
      ]
    caption: A day's cost and CO₂ under each objective, and the saving against conventional supply (the paper's Fig. 8).
    rows: [variant]
    columns: [stage, quantity]
    labels: &labels
      base: 1 Reference
      cold_tank: Cold tank
      heating: heating
      all days: the mean day
      cheapest: Least cost
      cleanest: Least CO₂
      weighted: 101 weights
      epsilon: 41 limits on CO₂
      weights.cost: Weight on cost, ω
      variant: Configuration
      on_exhaust: on exhaust
      on_gas: on gas
      water_boiler: Water boiler
      heating_boiler: Heating boiler
      heat_pump: Heat pump
      absorption_chiller: Absorption chiller
      hot_water: Hot water
      space_heat: Space heating
      electricity: Electricity
      cold: Cooling
    values:
      - &cost { label: Cost, metric: cost, times: &daily 0.011111111111, unit: EUR/day, digits: 0 }
      - &co2 { label: CO₂, metric: co2, times: *daily, unit: kg/day, digits: 0 }
      - &saving { label: Cost saving, metric: cost_saving_ratio, times: 100, unit: "%", digits: 1 }
      - { label: CO₂ saving, metric: co2_saving_ratio, times: 100, unit: "%", digits: 1 }
  trade_offs:
    do: table
    from: [weighted, weighted_small]
    variants: [base, small_engine]
    caption: The reference system along its weighted front (the paper's Fig. 7), and the same with a smaller engine.
    where: &tenths { weights.cost: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1] }
    rows: [variant, weights.cost]
    labels: *labels
    values:
      - *cost
      - *co2
      - &engine_share
        label: Electricity from the engine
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
      - &fired
        label: Heat from gas firing
        table: energy
        where: { mode: on_gas, direction: out }
        times: *daily
        unit: kWh/day
        digits: 0
  engine_share:
    do: table
    from: [cheapest, cleanest]
    variants: [base, small_engine, large_engine, dear_gas]
    caption: Three assumptions that each lower the engine's share. Conventional supply costs the same under all of them.
    rows: [stage, variant]
    labels: { <<: *labels, stage: Objective, variant: Assumption }
    values: [*engine_share, *cost, *co2, *saving, *fired]
  all_days:
    do: table
    from: whole_winter
    caption: Least-cost operation on the mean winter day, and on each of the 90 days that it stands for.
    rows: [metric]
    where: { metric: [cost, co2] }
    labels: { metric: Daily mean, cost: Cost (EUR), co2: CO₂ (kg) }
    values:
      - { label: The mean day, table: comparison, column: estimate, times: *daily, unit: "", digits: 0 }
      - { label: All days, table: comparison, column: value, times: *daily, unit: "", digits: 0 }
      - { label: Difference, table: comparison, column: difference, times: 100, unit: "%", digits: 1 }
  summer_cooling:
    do: table
    from: [cheapest, cleanest]
    variants: [summer]
    caption: Who supplies the cooling on a summer day.
    rows: [component, mode]
    columns: [stage, quantity]
    labels: *labels
    values:
      - {
          label: Cooling,
          table: energy,
          where: { carrier: cold, direction: out },
          times: *daily,
          unit: kWh/day,
          digits: 0,
        }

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
    labels: *labels
  fig8:
    do: figure
    from: [cheapest, cleanest]
    variants: [base, config_2, config_3, config_4, config_5, config_6, config_7, config_8, config_9]
    kind: bars
    caption: The least cost and the least CO₂ of each configuration (the paper's Fig. 8).
    x: variant
    y:
      - { <<: *cost, label: Least cost, where: { stage: cheapest } }
      - { <<: *co2, label: Least CO₂, where: { stage: cleanest } }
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
    paragraphs: Totals cover the 90 days that the mean day stands for, unless they are given by the day.
    from:
      [
        cheapest,
        epsilon,
        configurations,
        trade_offs,
        engine_share,
        all_days,
        fig6,
        fig7,
        fig8,
        fig9,
        both_methods,
        summer_cooling,
        summer_dispatch,
      ]
