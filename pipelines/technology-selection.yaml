# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Cedillos Alvarado et al. (2016): Tables 5 and 6, and Figs. 4 to 7. See docs/studies/technology-selection.md.
format: 1
scenario: ../scenarios/technology-selection.yaml
committed: ["*/table.md"]
variants: [today, base, chp_only, no_biomethane, no_export, dear_upkeep, dear_upkeep_chp]

stages:
  data: { do: load }
  one_day: { do: cluster, from: data, method: calendar, variants: [base] }
  grouping_a:
    do: cluster
    from: data
    variants: [today, base, chp_only, no_export, dear_upkeep, dear_upkeep_chp]
    method: calendar
    year: { winter: nov-feb, summer: mar-oct }
    week: weekday_weekend
  grouping_b:
    do: cluster
    from: data
    variants: [today, base, chp_only, no_biomethane]
    method: calendar
    year: four_weeks
    week: weekday_saturday_sunday

  model_a: { do: build, from: grouping_a }
  model_b: { do: build, from: grouping_b }
  model_year: { do: build, from: data, variants: [base] }

  cheapest_a: { do: optimise, from: model_a, objective: cost, gap: 0, dispatch: false }
  cleanest_a: { do: optimise, from: model_a, objective: co2, gap: 0, dispatch: false, variants: [base, chp_only] }
  cheapest_b:
    do: optimise
    from: model_b
    variants: &scenarios [today, base, chp_only, no_biomethane]
    objective: cost
    gap: 0
    dispatch: false
  cleanest_b:
    do: optimise
    from: model_b
    variants: [base, chp_only, no_biomethane]
    objective: co2
    gap: 0
    dispatch: false
  cheapest_year: { do: optimise, from: model_year, objective: cost, gap: 0, dispatch: false }
  whole_year: { do: verify, from: cheapest_b, variants: [base] }
  whole_year_a: { do: verify, from: cheapest_a, variants: [base] }
  schedule: { do: optimise, from: model_b, objective: cost, gap: 0, variants: [chp_only] }
  front:
    { do: pareto, from: model_a, variants: [chp_only], method: weights, objectives: [cost, co2], points: 41, gap: 0 }

  table5:
    do: table
    from: [one_day, grouping_a, grouping_b]
    variants: [base]
    caption: The mean standard deviation of demand within day types (the paper's Table 5).
    where: { series: [power, warmth] }
    rows: [series]
    columns: [stage, quantity]
    labels: &labels
      base: All engines
      one_day: 1 day type
      grouping_a: 4 day types
      grouping_b: 39 day types
      cheapest_a: 4 day types, least cost
      cleanest_a: 4 day types, least CO₂
      cheapest_b: 39 day types, least cost
      cleanest_b: 39 day types, least CO₂
      cheapest_year: 365 days, least cost
      power: Electricity
      warmth: Heat
      series: Demand
      stage: Days and objective
      variant: Offered
      day: Day type
      hour: Time of day (h)
    values: [{ label: spread, table: errors, column: spread, unit: kW, digits: 1 }]
  table6:
    do: table
    from: [cheapest_a, cleanest_a, cheapest_b, cleanest_b, cheapest_year]
    variants: *scenarios
    caption: Each scenario's optimum. Cost and CO₂ cover five years, and the investment figures fifteen (the paper's Table 6).
    rows: [stage, variant]
    labels: *labels
    values:
      - &engine { label: Engine, table: sizes, column: model, where: { component: chp } }
      - &cost { label: Cost, metric: cost, digits: 0 }
      - &co2 { label: CO₂, metric: co2, digits: 0 }
      - { label: Capital, metric: capital, digits: 0 }
      - &npv { label: NPV, metric: npv, digits: 0 }
      - { label: Abatement cost, metric: co2_abatement_cost, digits: 2 }
      - { label: ROI, metric: roi, times: 100, unit: "%", digits: 0 }
      - &irr { label: IRR, metric: irr, times: 100, unit: "%", digits: 0 }
      - { label: Discounted payback, metric: discounted_payback, digits: 1 }
      - label: Natural gas
        table: energy
        where: { component: natural_gas }
        per: { table: energy, where: { carrier: gas, direction: out } }
        times: 100
        unit: "% of gas"
        digits: 0
  runners_up:
    do: table
    from: [cheapest_a, cleanest_a, cheapest_b, cleanest_b]
    variants: [base, chp_only, no_biomethane]
    caption: The two best choices in each scenario, ranked by its objective.
    where: { rank: [1, 2] }
    rows: [stage, variant, rank]
    labels: *labels
    values:
      - { label: Engine, table: options, column: design }
      - { label: Cost, table: options, column: cost, unit: GBP, digits: 0 }
      - { label: Objective, table: options, column: minimised, unit: GBP or t, digits: 2 }
  returns:
    do: table
    from: cheapest_a
    variants: [base, no_export, dear_upkeep, chp_only, dear_upkeep_chp]
    caption: How the least cost on four day types depends on exports and upkeep.
    rows: [variant]
    labels: *labels
    values: [*engine, *cost, *npv, *irr]
  verified:
    do: table
    from: [whole_year_a, whole_year]
    caption: The main design on day types, and run over every step of the five years.
    rows: [quantity]
    columns: [stage]
    labels: { whole_year_a: 4 day types, whole_year: 39 day types }
    values:
      - { label: Cost on day types, table: comparison, column: estimate, where: { metric: cost }, digits: 0 }
      - { label: Cost over all steps, metric: cost, digits: 0 }
      - {
          label: Difference,
          table: comparison,
          column: difference,
          where: { metric: cost },
          times: 100,
          unit: "%",
          digits: 2,
        }
      - { label: CO₂ on day types, table: comparison, column: estimate, where: { metric: co2 }, digits: 0 }
      - { label: CO₂ over all steps, metric: co2, digits: 0 }
      - { label: Unmet energy, metric: unmet_energy, digits: 0 }

  fig4:
    do: figure
    from: grouping_a
    variants: [base]
    kind: lines
    caption: The demands on the four day types (the paper's Fig. 4).
    x: hour
    y:
      - { label: Electricity, table: profiles, where: { series: power }, unit: kW }
      - { label: Heat, table: profiles, where: { series: warmth }, unit: kW }
    colour: day
  fig5:
    do: figure
    from: [cheapest_a, cleanest_a, cheapest_b, cleanest_b]
    variants: *scenarios
    kind: front
    caption: Cost and CO₂ reduction of each scenario (the paper's Fig. 5).
    x: { label: CO₂ reduction, metric: co2_saving_ratio, times: 100, unit: "%" }
    y: *cost
    colour: variant
    connect: false
    labels: *labels
  fig6:
    do: figure
    from: front
    kind: front
    caption: The weighted front without the organic Rankine cycle, on four day types (the paper's Fig. 6).
    x: *co2
    y: *cost
  fig7:
    do: figure
    from: schedule
    kind: heatmap
    caption: The engine's load in the first year, at least cost without the organic Rankine cycle (the paper's Fig. 7).
    x: day
    y: hour
    shade:
      label: Load
      table: dispatch
      where: { year: 1, component: chp, carrier: electricity }
      per: { table: sizes, where: { component: chp } }
      times: 100
      unit: "%"
    labels: *labels

  report:
    do: report
    from: [cheapest_b, whole_year, table5, table6, runners_up, returns, verified, fig4, fig5, fig6, fig7]
