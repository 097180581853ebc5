# yaml-language-server: $schema=../schemas/pipeline.schema.json
# Zhang, Evangelisti, Lettieri and Papageorgiou (2015): Figs. 3 to 16. See docs/studies/microgrid-lca.md.
format: 1
scenario: ../scenarios/microgrid-lca.yaml
committed: ["*/table.md"]
variants:
  [
    base,
    reference,
    pem_only,
    sofc_only,
    ice_only,
    stirling_only,
    single,
    single_no_dump,
    mixed_no_dump,
    limited_hours,
    no_ramp_limit,
  ]

stages:
  data: { do: load }
  days:
    do: cluster
    from: data
    method: calendar
    year: &seasons { winter: nov-feb, between: [mar-may, oct], summer: jun-sep }
    steps: [0, 7, 9, 12, 17, 22]
  model: { do: build, from: days }

  cheapest: { do: optimise, from: model, objective: cost, gap: 0.001 }
  # The ramp limit costs less than the gap above, so its effect is proven apart.
  ramps: { do: optimise, from: model, objective: cost, gap: 0, variants: [sofc_only, no_ramp_limit] }
  whole_year: { do: verify, from: cheapest, variants: [base] }
  # A design for all the data. PEM alone comes within 0.2 % of any mix, and is far quicker to size on so many steps.
  with_peaks: { do: cluster, from: data, variants: [pem_only], method: calendar, year: *seasons, peaks: true }
  hourly: { do: build, from: with_peaks }
  resized: { do: optimise, from: hourly, objective: cost, gap: 0.001, dispatch: false }
  holding: { do: verify, from: resized }
  # Whether a site with more heat to serve would pick another technology than PEM.
  more_heat:
    do: sensitivity
    from: cheapest
    variants: [pem_only, single]
    vary: { series.hotel_taps.profile.total: { times: [1, 2, 3] } }
  warming:
    do: pareto
    from: model
    variants: [pem_only, sofc_only, ice_only, stirling_only, single, base, single_no_dump, mixed_no_dump]
    objectives: [cost, gwp]
    points: 21
    gap: 0.005
  combined:
    do: pareto
    from: model
    variants: [base, mixed_no_dump]
    objectives: [cost, environment]
    points: 21
    gap: 0.005

  optima:
    do: table
    from: cheapest
    caption: The least-cost design of each variant, against grid and boilers (the paper's Fig. 3).
    rows: [variant]
    labels: &labels
      base: Any mix
      pem: PEM
      sofc: SOFC
      ice: ICE
      stirling: Stirling
      variant: Variant
      request: Limit (1 is the loosest)
      purchase: Grid electricity
    values:
      - &cost { label: Cost, metric: cost, digits: 0 }
      - &gwp { label: Warming, metric: gwp, digits: 0 }
      - &ap { label: Acidification, metric: ap, digits: 1 }
      - &cost_saving { label: Cost saving, metric: cost_saving_ratio, times: 100, unit: "%", digits: 1 }
      - &gwp_saving { label: Warming saving, metric: gwp_saving_ratio, times: 100, unit: "%", digits: 1 }
      - &dumped { label: Heat dumped, table: energy, where: { component: dump }, times: 0.001, unit: MWh, digits: 1 }
      - &imported {
          label: Electricity imported,
          table: energy,
          where: { component: grid },
          times: 0.001,
          unit: MWh,
          digits: 1,
        }
      - &gap { label: Gap, table: points, times: 100, unit: "%", digits: 2 }
  fronts:
    do: table
    from: warming
    caption: The ends and the middle of each front of cost against warming (the paper's Figs. 6 and 7).
    where: { request: [1, 11, 21] }
    rows: [variant, request]
    labels: { <<: *labels, request: Limit }
    values: [*cost, *gwp, *cost_saving, *gwp_saving, *gap]
  ramp_effect:
    do: table
    from: ramps
    caption: The proven least cost with SOFC alone, with and without its ramp limit.
    rows: [variant]
    labels: *labels
    values: [*cost, *gwp, *gap]
  by_heat:
    do: table
    from: more_heat
    caption: The least cost as the hotel's hot water grows, with PEM alone and with one technology a site.
    rows: [change, variant]
    labels: { <<: *labels, change: Times the hot water }
    values:
      - *cost
      - { label: PEM, table: sizes, where: { component: pem }, digits: 1 }
      - { label: ICE, table: sizes, where: { component: ice }, digits: 1 }
      - { label: Stirling, table: sizes, where: { component: stirling }, digits: 1 }
  verified:
    do: table
    from: [whole_year, holding]
    caption: Designs on the days that they were sized on, and run over every hour of the year.
    rows: [quantity]
    columns: [stage]
    labels: { whole_year: Three sample days, holding: Hourly days and peak days }
    values:
      - { label: Cost on those days, table: comparison, column: estimate, where: { metric: cost }, digits: 0 }
      - { label: Cost over the year, metric: cost, digits: 0 }
      - { label: Warming on those days, table: comparison, column: estimate, where: { metric: gwp }, digits: 0 }
      - { label: Warming over the year, metric: gwp, digits: 0 }
      - { label: Unmet energy, metric: unmet_energy, digits: 0 }
      - { label: Hours with a shortfall, metric: unmet_hours, digits: 0 }
      - { label: CHP, table: sizes, where: { component: [pem, sofc, ice, stirling] }, digits: 1 }
      - { label: Boilers, table: sizes, where: { component: boiler }, digits: 1 }
      - { label: Heat stores, table: sizes, where: { component: tank }, digits: 1 }

  fig3:
    do: figure
    from: cheapest
    variants: &alone [pem_only, sofc_only, ice_only, stirling_only]
    kind: bars
    caption: Each technology alone, at least cost (the paper's Fig. 3).
    x: variant
    y: [*gwp, *ap, *cost, *dumped]
  fig4:
    do: figure
    from: cheapest
    variants: *alone
    kind: bars
    caption: Warming by its source (the paper's Fig. 4).
    x: variant
    y: { label: Warming, table: breakdown, where: { metric: gwp } }
    colour: part
    labels: *labels
  fig5:
    do: figure
    from: cheapest
    variants: *alone
    kind: bars
    caption: Acidification by its source (the paper's Fig. 5).
    x: variant
    y: { label: Acidification, table: breakdown, where: { metric: ap } }
    colour: part
    labels: *labels
  fig6:
    do: figure
    from: warming
    variants: [pem_only, sofc_only, ice_only, stirling_only, single, base]
    kind: front
    caption: Cost against warming, where heat may be dumped (the paper's Fig. 6).
    x: *gwp
    y: *cost
    labels: *labels
  fig7:
    do: figure
    from: warming
    variants: &mixes [single, base, single_no_dump, mixed_no_dump]
    kind: front
    caption: Cost against warming, with and without dumping (the paper's Fig. 7).
    x: *gwp
    y: *cost
    labels: *labels
  fig8:
    do: figure
    from: warming
    variants: [base]
    kind: bars
    caption: CHP capacity along the warming front (the paper's Fig. 8).
    x: request
    y: &capacity { label: Capacity, table: sizes, where: &chp { component: [pem, sofc, ice, stirling] } }
    colour: component
    labels: *labels
  fig9:
    do: figure
    from: warming
    variants: [base]
    kind: lines
    caption: CHP utilisation along the warming front (the paper's Fig. 9).
    x: request
    y: &utilisation
      label: Utilisation
      table: energy
      where: { <<: *chp, carrier: electricity }
      per: { table: sizes, where: *chp }
      times: 0.011415525 # 100 % over 8,760 hours
      unit: "%"
    colour: component
    labels: *labels
  fig10:
    do: figure
    from: warming
    variants: *mixes
    kind: lines
    caption: Boiler capacity along the warming front (the paper's Fig. 10).
    x: request
    y: { label: Boilers, table: sizes, where: { component: boiler } }
    colour: variant
    labels: *labels
  fig11:
    do: figure
    from: warming
    variants: *mixes
    kind: lines
    caption: Heat storage along the warming front (the paper's Fig. 11).
    x: request
    y: { label: Heat stores, table: sizes, where: { component: tank } }
    colour: variant
    labels: *labels
  fig12:
    do: figure
    from: warming
    variants: [single, base]
    kind: lines
    caption: Heat dumped in a year (the paper's Fig. 12).
    x: request
    y: *dumped
    colour: variant
    labels: *labels
  fig13:
    do: figure
    from: warming
    variants: *mixes
    kind: lines
    caption: Electricity imported in a year (the paper's Fig. 13).
    x: request
    y: *imported
    colour: variant
    labels: *labels
  fig14:
    do: figure
    from: combined
    variants: [base, mixed_no_dump]
    kind: front
    caption: Cost against the index of warming and acidification, which is relative to each variant's own minima (the paper's Fig. 14).
    panels: variant
    x: { label: Environmental index, metric: environment }
    y: *cost
    labels: *labels
  fig15:
    do: figure
    from: combined
    variants: [base]
    kind: bars
    caption: CHP capacity along the front of the index (the paper's Fig. 15).
    x: request
    y: *capacity
    colour: component
    labels: *labels
  fig16:
    do: figure
    from: combined
    variants: [base]
    kind: lines
    caption: CHP utilisation along the front of the index (the paper's Fig. 16).
    x: request
    y: *utilisation
    colour: component
    labels: *labels

  report:
    do: report
    from:
      [
        cheapest,
        whole_year,
        warming,
        optima,
        fronts,
        ramp_effect,
        by_heat,
        verified,
        fig3,
        fig4,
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
        fig15,
        fig16,
      ]
