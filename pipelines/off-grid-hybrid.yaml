# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Das and Al-Abdeli: Tables 3 and 4, and Figs. 6 to 8 and C1. See docs/studies/off-grid-hybrid.md.
format: 1
scenario: ../scenarios/off-grid-hybrid.yaml
variants: [base, engines_40_60, engines_30_70, turbines, turbines_40_60, turbines_30_70]

stages:
  data: { do: load }
  model: { do: build, from: data }

  both_cheapest: &cheapest
    do: search
    from: model
    follow: both
    objective: levelised_cost
    limits: &reliable { loss_of_supply: 0.015 }
  electric_cheapest: { <<: *cheapest, follow: electricity, variants: &movers [base, turbines] }
  both_front: &front
    do: search
    from: model
    variants: *movers
    follow: both
    objectives: [levelised_cost, chp_efficiency]
    limits: *reliable
  electric_front: { <<: *front, follow: electricity }
  proven: { <<: *cheapest, method: exhaustive, variants: [base] }
  populations: { <<: *cheapest, variants: [base], population: [4, 6, 10, 20, 50], generations: 20 }
  operation: { do: simulate, from: proven, follow: both }

  table3:
    do: table
    from: &searches [both_cheapest, electric_cheapest, both_front, electric_front]
    variants: *movers
    caption: The cheapest design found under each rule, for cost alone and on the front of cost and efficiency (the paper's Table 3). Energy is for the three months.
    where: { rank: 1 }
    rows: [quantity]
    columns: [variant, stage]
    labels: &labels
      base: Engines
      both_cheapest: FEL/FTL
      electric_cheapest: FEL
      both_front: FEL/FTL front
      electric_front: FEL front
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
      - { label: Loss of supply, metric: loss_of_supply, digits: 4 }
      # The three months stand for a year, so yearly totals are scaled back by 92 / 365.
      - { label: PV energy, table: energy, where: { component: pv }, times: &season 0.25205479, unit: kWh, digits: 0 }
      - label: PV over load
        table: energy
        where: { component: pv }
        per: { table: energy, where: { component: [village, hot_water], direction: in } }
        times: 100
        unit: "%"
        digits: 0
      - { label: "Renewable share, used", metric: renewable_share, times: 100, unit: "%", digits: 0 }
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
      - { label: Engines, table: sizes, column: units, where: { component: engine } }
      - { <<: *cost, digits: 5 }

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
    labels: *labels

  report: { do: report, from: [proven, both_front, table3, table4, against_proven, fig6, fig7, fig8, figC1, fronts] }
