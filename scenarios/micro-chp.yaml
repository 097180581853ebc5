# yaml-language-server: $schema=../schemas/scenario.schema.json
# Teymoori, Safari and Kamalinasab (2022). docs/studies/micro-chp.md gives the source of each number.
format: 1
name: Micro-CHP for a dwelling in Tabriz
currency: USD
time: { start: 2019-01-01, step: 1h, span: 365d, zone: UTC+3:30 }
finance: { discount_rate: 0.10 }
weather: { latitude: 38.1, longitude: 46.3, mean_temperature: 12.5, swing: 14, clearness: 0.58 }

# Fitted to the conventional system that Table 4 implies: 9,710 kWh of electricity that costs $1,447, 34,620 kWh of
# heat, and a boiler of 11.1 kW on the typical days.
series:
  power: { profile: { building: flats, use: electricity, total: 8133 } }
  evenings:
    schedule:
      - { months: apr-sep, hours: 19-23, value: 1.08 }
      - { months: oct-mar, hours: 18-22, value: 1.08 }
      - { value: 0 }
  rooms:
    profile:
      building: flats
      use: space_heating
      # By degree-days below 20 °C. Each peak is twice the month's mean, up to a cap that is fitted to the boiler.
      monthly_totals: [6130, 5060, 4140, 2070, 140, 0, 0, 0, 140, 2140, 4000, 5600]
      monthly_peaks: [9.75, 9.75, 9.75, 5.8, 0.4, 0, 0, 0, 0.4, 5.8, 9.75, 9.75]
  taps: { profile: { building: flats, use: hot_water, total: 5200 } }
  tariff:
    schedule:
      - { months: apr-sep, hours: 19-23, value: 0.28 }
      - { months: apr-sep, hours: 7-19, value: 0.0866 }
      - { months: oct-mar, hours: 18-22, value: 0.28 }
      - { months: oct-mar, hours: 6-18, value: 0.0866 }
      - { value: 0.0442 }

impacts:
  primary_energy: { unit: kWh }
  co2: { unit: kg }

carriers:
  electricity: {}
  heat: { dump: true }
  gas: { kwh_per_m3: 12.8 }

demands:
  appliances: { carrier: electricity, load: power }
  evening_use: { carrier: electricity, load: evenings }
  # The heating system delivers 92 % of the heat that it is given.
  heating: { carrier: heat, load: { value: rooms, times: 1.0869565 } }
  hot_water: { carrier: heat, load: { value: taps, times: 1.0869565 } }

markets:
  grid:
    carrier: electricity
    # Table 4 adds up only with 1 / (0.35 × 0.92) kWh for each kWh bought, though Table 3 puts the grid at 80 %.
    buy: { price: tariff, impacts: { primary_energy: 3.1055901, co2: 0.968 } }
    sell: { price: 0.0897, from: [chp] }
  gas_main:
    carrier: gas
    buy:
      price: { value: 0.24, per: m3 }
      impacts: { primary_energy: 1, co2: { value: 0.18, per: m3 } }

fees:
  standing_charge: { per_month: 2.39 }

converters:
  chp:
    input: gas
    outputs: { electricity: 0.25, heat: 0.65 }
    rated: electricity
    size: { min: 0.7, max: 10 }
    capex: { per_kw: 4000 }
    opex: { per_kwh: 0.012 }
    life: 20
  boiler:
    input: gas
    outputs: { heat: 0.85 }
    size: { max: 50 }
    capex: { per_kw: 500 }
    opex: { per_kwh: 0.005 }
    life: 20
  element:
    input: electricity
    outputs: { heat: 0.9 }
    size: 3.6 # 4 kW of electricity
    feeds: tank

stores:
  tank:
    carrier: heat
    size: { max: 500 }
    loss: 0.025
    charge: { from: [chp, element] }
    water: { min_temperature: 55, max_temperature: 85, specific_heat: 4.2 }
    capex: { per_m3: 250 }
    life: 20

variants:
  no_element:
    label: No heating element
    remove: [element]
    set: { stores.tank.charge.from: [chp] }
  gas_per_kwh:
    label: Gas at 0.18 kg/kWh
    remove: [markets.gas_main.buy.impacts.co2.per]
    baseline: separate_per_kwh

  # Experiments on the loss of primary energy at least cost.
  boiler_losses:
    label: Conventional boiler at 85 %
    baseline: separate_with_losses
  flat_evenings:
    label: No added evening load
    remove: [evening_use]
    set: { series.power.profile.total: 9710 }
    baseline: separate_flat_evenings
  no_export:
    label: No export
    remove: [markets.grid.sell]

  separate_with_losses:
    label: Grid and boiler at 85 %
    remove: [chp, element, tank, markets.grid.sell, converters.boiler.opex]
    set: { converters.boiler.upkeep: { fixed: 187 }, converters.boiler.size.min: 1 }
  # As printed, Eqs. 33, 38 and 41 leave out the boiler's efficiency.
  separate:
    label: Grid and boiler
    based_on: [separate_with_losses]
    set: { converters.boiler.outputs.heat: 1 }
  separate_per_kwh:
    label: Grid and boiler, gas at 0.18 kg/kWh
    based_on: [separate]
    remove: [markets.gas_main.buy.impacts.co2.per]
  separate_flat_evenings:
    label: Grid and boiler, no added evening load
    based_on: [flat_evenings, separate]
baseline: separate
