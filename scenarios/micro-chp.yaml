# yaml-language-server: $schema=../schemas/scenario.schema.json
# Teymoori, Safari and Kamalinasab (2022). docs/studies/micro-chp.md gives the source of each number.
format: 1
name: Micro-CHP for a dwelling in Tabriz
currency: USD
time: { start: 2019-01-01, step: 1h, span: 365d, zone: UTC+3:30 }
finance: { discount_rate: 0.10 }
weather: { latitude: 38.1, longitude: 46.3, mean_temperature: 12.5, swing: 14, clearness: 0.58 }

series:
  power: { profile: { building: flats, use: electricity, total: 9780 } }
  rooms: { profile: { building: flats, use: space_heating, total: 25700 } }
  taps: { profile: { building: flats, use: hot_water, total: 4500 } }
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
  # The heating system delivers 92 % of the heat that it is given.
  heating: { carrier: heat, load: { value: rooms, times: 1.0869565 } }
  hot_water: { carrier: heat, load: { value: taps, times: 1.0869565 } }

markets:
  grid:
    carrier: electricity
    # Power stations at 35 % and a grid at 80 % take 1 / 0.28 kWh for each kWh delivered.
    buy: { price: tariff, impacts: { primary_energy: 3.5714286, co2: 0.968 } }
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
    based_on: [no_element]
    remove: [markets.gas_main.buy.impacts.co2.per]
    baseline: separate_per_kwh
  separate:
    label: Grid and boiler
    remove: [chp, element, tank, markets.grid.sell, converters.boiler.opex]
    set: { converters.boiler.upkeep: { fixed: 187 }, converters.boiler.size.min: 1 }
  separate_per_kwh:
    label: Grid and boiler, gas at 0.18 kg/kWh
    based_on: [separate]
    remove: [markets.gas_main.buy.impacts.co2.per]
baseline: separate
