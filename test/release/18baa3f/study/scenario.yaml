# Written for release 18baa3f. It uses a little of everything.
format: 1
name: A small works
currency: EUR
time: { start: 2025-01-06, step: 6h, zone: Europe/Berlin, stands_for: year }
finance: { discount_rate: 0.05, project_life: 20 }
series:
  power: { file: meter.csv, column: kw, unit: kW }
  warmth: { values: [30, 42, 35, 28, 33, 50, 38, 25, 20, 36, 31, 22] }
  sun: { values: [0, 0.5, 0.6, 0, 0, 0.2, 0.3, 0, 0, 0.7, 0.6, 0.1] }
  tariff: { schedule: [{ weekdays: mon-fri, hours: 6-18, value: 0.31 }, { value: 0.17 }] }
impacts: { co2: { unit: kg } }
indices: { both: { weights: { cost: 1, co2: 0.1 } } }
carriers: { electricity: {}, gas: { kwh_per_m3: 10 }, heat: { dump: true } }
demands:
  lights: { carrier: electricity, load: power }
  rooms: { carrier: heat, load: warmth }
markets:
  grid: { carrier: electricity, buy: { price: tariff, impacts: { co2: 0.4 } }, sell: { price: 0.04, max: 30 } }
  gas_main: { carrier: gas, buy: { price: { value: 0.7, per: m3 }, impacts: { co2: 0.2 } } }
converters:
  boiler: { input: gas, outputs: { heat: 0.9 }, size: 60 }
  chp:
    input: gas
    outputs: { electricity: 0.33, heat: 0.52 }
    rated: electricity
    size: 5
    units: { max: 3 }
    min_load: 0.5
    capex: { per_kw: 1900 }
    opex: { per_kwh: 0.015 }
    life: 10
renewables:
  pv: { carrier: electricity, yield: sun, size: 4, units: { max: 6 }, capex: { per_kw: 2400 }, life: 20 }
stores:
  battery: { carrier: electricity, size: 10, charge: { efficiency: 0.9, rate: 0.5 } }
baseline: today
variants:
  today: { label: As it is, remove: [chp, pv] }
  billed:
    set:
      markets.grid.buy.demand_charges: { peak: { per_kw: 6, every: month } }
  dear_gas:
    set: { markets.gas_main.buy.price: { value: 1.1, per: m3 } }
