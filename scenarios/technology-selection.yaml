# yaml-language-server: $schema=../schemas/scenario.schema.json
# Cedillos Alvarado, Acha, Shah and Markides (2016). docs/studies/technology-selection.md gives the source of each number.
format: 1
name: Choosing a CHP engine for a supermarket
currency: GBP
time: { start: 2014-01-01, step: 30min, span: 365d, zone: UTC }
finance: { discount_rate: 0.08, years: 5, project_life: 15 }
weather: { latitude: 51.5, longitude: -3.2, mean_temperature: 10.5, swing: 6, clearness: 0.42 }

series:
  # The deviations, and the heat's lean towards winter, are fitted to the spreads of Table 5.
  power: { profile: { building: supermarket, use: electricity, mean: 419, deviation: 91 } }
  warmth:
    profile:
      building: supermarket
      use: hot_water # the shape of space heating varies too much with the season to fit
      deviation: 129
      monthly_totals: [148430, 136690, 146990, 125800, 127600, 117950, 120350, 119760, 117200, 134870, 142050, 147870]
  # Both tariffs share one factor, by which the baseline costs the published £1,874,280 on four day types.
  buying:
    times: &level 1.03304
    schedule:
      - { months: nov-feb, weekdays: mon-fri, hours: 17-19:30, value: 0.40 }
      - { weekdays: mon-fri, hours: 17-19:30, value: 0.22 }
      - { weekdays: mon-fri, hours: 7:30-22, value: 0.10 }
      - { hours: 7:30-22, value: 0.085 }
      - { value: 0.07 }
  selling:
    times: *level
    schedule:
      - { months: nov-feb, weekdays: mon-fri, hours: 17-19:30, value: 0.25 }
      - { weekdays: mon-fri, hours: 17-19:30, value: 0.11 }
      - { weekdays: mon-fri, hours: 7:30-22, value: 0.05 }
      - { hours: 7:30-22, value: 0.042 }
      - { value: 0.033 }

impacts:
  co2: { unit: t, price: { value: 16.5025, yearly_change: 0.025 } } # £16.10 in 2015, and the first year is 2016

carriers:
  electricity: {}
  heat: { dump: true }
  gas: {}
  diesel: {}

demands:
  appliances: { carrier: electricity, load: power }
  heating: { carrier: heat, load: warmth }

markets:
  grid:
    carrier: electricity
    buy:
      # Table 2's changes of −2.13, −1.65, +3.43 and +0.39 %, compounded.
      price: { value: buying, yearly_factors: &trend [1, 0.9787, 0.96255, 0.99557, 0.99945] }
      impacts: { co2: { value: 0.46219, per: MWh, yearly_change: -0.015 } }
    sell: { price: { value: selling, yearly_factors: *trend } }
  natural_gas:
    carrier: gas
    buy:
      { price: { by_year: [0.0244, 0.0245, 0.0250, 0.0260, 0.0270] }, impacts: { co2: { value: 0.18445, per: MWh } } }
  biomethane:
    carrier: gas
    buy:
      { price: { by_year: [0.0269, 0.0270, 0.0275, 0.0286, 0.0298] }, impacts: { co2: { value: 0.00041, per: MWh } } }
  diesel_depot:
    carrier: diesel
    buy:
      { price: { by_year: [0.0412, 0.0430, 0.0443, 0.0456, 0.0470] }, impacts: { co2: { value: 0.24435, per: MWh } } }

converters:
  # These two are there already, so they have a size and no cost.
  boiler: { input: gas, outputs: { heat: 0.90 }, size: 1500 }
  generator: { input: diesel, outputs: { electricity: 0.35 }, size: 200 }
  chp:
    input: gas
    rated: electricity
    catalogue: { file: technology-selection-engines.csv }
    buy_at_most: 1
    load_levels: [0.5, 0.6, 0.7, 0.8, 0.9, 1]
    upkeep: { per_kw: 70 }
    life: 15
    add_on:
      name: ORC
      input: heat
      outputs: { electricity: 0.137, heat: 0.863 }
      capex: { per_kw: 1895 }
      upkeep: { per_kw: 70 }

variants:
  chp_only: { label: CHP only, remove: [converters.chp.add_on] }
  no_biomethane: { label: Natural gas only, remove: [biomethane] }
  today: { label: Baseline, remove: [chp, generator, biomethane, diesel_depot] }

  # The paper's engines of least CO₂ in its scenarios 2 and 5, each by itself, since `options` gives no emissions.

  # Two assumptions that could make the returns higher than published.
  no_export: { label: "All engines, no export", remove: [markets.grid.sell] }
  dear_upkeep:
    label: All engines, twice the upkeep
    set: { converters.chp.upkeep.per_kw: 140, converters.chp.add_on.upkeep.per_kw: 140 }
  dear_upkeep_chp: { label: "CHP only, twice the upkeep", based_on: [dear_upkeep, chp_only] }
baseline: today
