# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Das and Al-Abdeli: Tables 3 and 4, and Figs. 6 to 8 and C1. See docs/studies/off-grid-hybrid.md.
format: 1
scenario: ../scenarios/off-grid-hybrid.yaml
committed: ["*/table.md"]
variants:
  - base
  - engines_40_60
  - engines_30_70
  - turbines
  - turbines_40_60
  - turbines_30_70
  - no_standing_load
  - house_shapes
  - held_off_30_70
  - no_threshold_30_70
  - best_case_fel
  - published_engines
  - published_turbines
  - from_july
  - from_october
  - from_january
  - from_april

stages:
  data: { do: load }
  model: { do: build, from: data }

  both_cheapest: &cheapest
    do: search
    from: model
    variants: [base, engines_40_60, engines_30_70, turbines, turbines_40_60, turbines_30_70]
    follow: both
    engines_carry: whole_load
    objective: levelised_cost
    limits: &reliable { loss_of_supply: 0.015 }
  electric_cheapest: { <<: *cheapest, follow: electricity, variants: &movers [base, turbines] }
  both_front: &front
    do: search
    from: model
    variants: *movers
    follow: both
    engines_carry: whole_load
    objectives: [chp_efficiency, levelised_cost] # so that rank 1 is the most efficient
    limits: *reliable
  electric_front: { <<: *front, follow: electricity }
  proven: { <<: *cheapest, method: exhaustive, variants: [base] }
  populations: { <<: *cheapest, variants: [base], population: [4, 6, 10, 20, 50], generations: 20 }
  operation: { do: simulate, from: proven, follow: both, engines_carry: whole_load }

  # Why designs break the limit, and why they differ from the paper's.
  trials: { <<: *cheapest, variants: [no_standing_load, house_shapes, held_off_30_70, no_threshold_30_70] }
  fel_bound:
    {
      do: simulate,
      from: model,
      follow: electricity,
      engines_carry: whole_load,
      variants: [best_case_fel],
      dispatch: false,
    }
  same_design:
    {
      do: simulate,
      from: both_cheapest,
      follow: electricity,
      engines_carry: whole_load,
      variants: *movers,
      dispatch: false,
    }
  nights: { do: simulate, from: both_cheapest, follow: both, engines_carry: whole_load, variants: [engines_30_70] }
  published: &fixed
    do: simulate
    from: model
    variants: [published_engines, published_turbines]
    follow: both
    engines_carry: whole_load
    dispatch: false
  quarters: { <<: *fixed, variants: &quarters [from_july, from_october, from_january, from_april] }

  table3:
    do: table
    from: &searches [both_cheapest, electric_cheapest, both_front, electric_front]
    variants: *movers
    caption: Under each rule, the cheapest design found and the most efficient one on the front (the paper's Table 3). Energy is for the three months.
    where: { rank: 1 }
    rows: [quantity]
    columns: [variant, stage]
    labels: &labels
      base: Engines
      both_cheapest: FEL/FTL
      electric_cheapest: FEL
      both_front: FEL/FTL efficient
      electric_front: FEL efficient
      proven: All designs
      population: Population
      variant: System
      stage: Rule
      hour: Time of day (h)
      date: Date
    values: &summary
      - &modules { label: PV modules, table: sizes, column: units, where: { component: pv } }
      - &batteries { label: Batteries, table: sizes, column: units, where: { component: battery } }
      - &machines { label: Prime movers, table: sizes, column: units, where: { component: [engine, turbine] } }
      - &cost { label: Cost of energy, metric: levelised_cost, digits: 4 }
      - &loss { label: Loss of supply, metric: loss_of_supply, times: 100, unit: "%", digits: 2 }
      # The three months stand for a year, so yearly totals are scaled back by 92 / 365.
      - { label: PV energy, table: energy, where: { component: pv }, times: &season 0.25205479, unit: kWh, digits: 0 }
      - label: PV over load
        table: energy
        where: { component: pv }
        per: { table: energy, where: { component: [village, hot_water], direction: in } }
        times: 100
        unit: "%"
        digits: 0
      - &used { label: "Renewable share, used", metric: renewable_share, times: 100, unit: "%", digits: 0 }
      - {
          label: Prime movers' power,
          table: energy,
          where: { component: [engine, turbine], carrier: electricity },
          times: *season,
          unit: kWh,
          digits: 0,
        }
      - { label: Recovered heat to power, metric: recovered_heat_to_power, times: 100, unit: "%", digits: 0 }
      - { label: Unmet energy, table: energy, where: { mode: unmet }, times: *season, unit: kWh, digits: 0 }
      - {
          label: Fuel,
          table: energy,
          where: { component: [engine, turbine], direction: in },
          times: *season,
          unit: kWh,
          digits: 0,
        }
      - &recovered {
          label: Heat demand met by recovery,
          metric: recovered_heat_share,
          times: 100,
          unit: "%",
          digits: 0,
        }
      - &efficiency { label: CHP efficiency, metric: chp_efficiency, times: 100, unit: "%", digits: 1 }
      - &emissions { label: Life-cycle emissions, metric: emissions, times: 0.001, unit: t CO₂-eq a year, digits: 1 }
  table4:
    do: table
    from: both_cheapest
    caption: The cheapest design found for each ratio of electric to thermal load, under FEL/FTL (the paper's Table 4).
    rows: [quantity]
    columns: [variant]
    labels: &ratios { base: "Engines 60:40", turbines: "Microturbines 60:40", variant: System and ratio of loads }
    values: *summary
  against_proven:
    do: table
    from: [both_cheapest, proven]
    variants: [base]
    caption: The genetic search against the best of all 369,410 designs.
    rows: [stage]
    labels: { both_cheapest: Genetic search, proven: All designs, stage: Search }
    values:
      - *modules
      - *batteries
      - &engines { label: Engines, table: sizes, column: units, where: { component: engine } }
      - { <<: *cost, digits: 5 }

  by_population:
    do: table
    from: populations
    caption: The cost of energy found after 20 generations, by population size.
    rows: [population]
    labels: *labels
    values: [{ <<: *cost, digits: 5 }]
  loads:
    do: table
    from: data
    variants: [base, engines_40_60, engines_30_70]
    caption: The fitted loads. Each has the published deviation.
    rows: [variant]
    labels: { base: "60:40", engines_40_60: "40:60", engines_30_70: "30:70", variant: Ratio of loads }
    values:
      - { label: Mean power, table: summary, column: mean, where: { series: power }, unit: kW, digits: 2 }
      - { label: Least power, table: summary, column: min, where: { series: power }, unit: kW, digits: 1 }
      - { label: Peak power, table: summary, column: max, where: { series: power }, unit: kW, digits: 0 }
      - { label: Mean heat, table: summary, column: mean, where: { series: taps }, unit: kW, digits: 2 }
      - { label: Peak heat, table: summary, column: max, where: { series: taps }, unit: kW, digits: 0 }
      - label: Electric load in steps below 9 kW
        table: summary
        column: mean
        where: { series: small_power }
        times: 2208 # hours
        unit: kWh
        digits: 0
  fel_balance:
    do: table
    from: fel_bound
    caption: The heat balance of the three months at 60:40, with the most that any FEL controller could serve.
    rows: [quantity]
    values:
      - &kwh {
          label: Heat demand,
          table: energy,
          where: { component: hot_water, direction: in },
          times: *season,
          unit: kWh,
          digits: 0,
        }
      - { <<: *kwh, label: Heat from the prime movers, where: { component: movers_heat } }
      - { <<: *kwh, label: Heat dumped, where: { component: dump, carrier: heat } }
      - { <<: *kwh, label: Heat from the heater, where: { component: heater, carrier: heat } }
      - &unmet_heat { <<: *kwh, label: Unmet heat, where: { mode: unmet, carrier: heat } }
      - { <<: *kwh, label: PV dumped, where: { component: dump, carrier: direct_current } }
      - *loss
  reasons:
    do: table
    from: [both_cheapest, trials, published]
    variants:
      [
        base,
        no_standing_load,
        house_shapes,
        engines_30_70,
        held_off_30_70,
        no_threshold_30_70,
        published_engines,
        published_turbines,
      ]
    caption: Under FEL/FTL, the cheapest design found as one thing is changed, and the paper's designs on these loads. Energy is for the three months.
    rows: [variant]
    labels: *ratios
    values:
      - *modules
      - *batteries
      - *machines
      - *cost
      - *loss
      - { <<: *kwh, label: Unmet electricity, where: { mode: unmet, carrier: electricity } }
      - *unmet_heat
      - *used
  rules:
    do: table
    from: [both_cheapest, same_design]
    variants: *movers
    caption: The cheapest design for FEL/FTL, run under each rule.
    rows: [variant, stage]
    labels: { <<: *labels, same_design: FEL }
    values: [*cost, *loss, *efficiency, *recovered, *emissions]
  seasons:
    do: table
    from: [quarters, data]
    variants: *quarters
    caption: The best design for July to September, run for 92 days from the start of each quarter.
    rows: [variant]
    labels: { variant: Season }
    values:
      - *modules
      - *batteries
      - *engines
      - { label: Mean irradiance, table: summary, column: mean, where: { series: irradiance }, unit: W/m², digits: 0 }
      - *cost
      - *loss
      - *emissions

  fig6:
    do: figure
    from: *searches
    variants: *movers
    kind: bars
    caption: The effect of the rule (the paper's Fig. 6).
    where: { rank: 1 }
    x: stage
    y: [*cost, *efficiency, *emissions, *recovered]
    panels: [variant, quantity]
    labels: *labels
  fig7:
    do: figure
    from: operation
    kind: lines
    caption: Heat demand and the engines' heat on a day of each month (the paper's Fig. 7).
    where: { date: [2016-07-15, 2016-08-15, 2016-09-15], carrier: heat }
    x: hour
    y:
      - { label: Heat demand, table: dispatch, where: { component: hot_water, direction: in } }
      - { label: Heat from the engines, table: dispatch, where: { component: engine } }
    axis_title: Heat
    panels: date
    labels: *labels
  fig8:
    do: figure
    from: both_cheapest
    kind: bars
    caption: The effect of the ratio of electric to thermal load (the paper's Fig. 8).
    x: variant
    y: [*cost, *efficiency, *emissions, *recovered]
    labels: *ratios
  figC1:
    do: figure
    from: populations
    kind: lines
    caption: The cost of energy found after 20 generations, by population size (the paper's Fig. C1).
    x: population
    y: *cost
    from_zero: false
    labels: *labels
  fronts:
    do: figure
    from: [both_front, electric_front]
    kind: front
    caption: The fronts of cost against CHP efficiency that NSGA-II finds.
    x: *efficiency
    y: *cost
    labels: { <<: *labels, both_front: FEL/FTL, electric_front: FEL }
  night_supply:
    do: figure
    from: nights
    kind: lines
    caption: Electricity at 30:70 on a day of each month. The battery empties in the evening, and the night's load is too small to start an engine.
    where: { date: [2016-07-15, 2016-08-15, 2016-09-15] }
    x: hour
    y:
      - { label: From the battery, table: dispatch, where: { component: battery, direction: out } }
      - { label: Unmet, table: dispatch, where: { mode: unmet, carrier: electricity } }
    axis_title: Power
    panels: date
    labels: *labels

  report:
    do: report
    from:
      - proven
      - both_front
      - table3
      - table4
      - against_proven
      - by_population
      - loads
      - fel_balance
      - reasons
      - rules
      - seasons
      - fig6
      - fig7
      - fig8
      - figC1
      - fronts
      - night_supply
