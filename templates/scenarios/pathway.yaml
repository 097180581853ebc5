# yaml-language-server: $schema=../schemas/scenario.schema.json
# What to build, and in which year. Power is in kW, energy in kWh, prices per kWh, and shares from 0 to 1.
# Every price, cost and total here is an example: replace them with your own.
format: 1
name: A hotel with no gas from 2040
currency: EUR
time: { start: 2027-01-01, step: 1h, span: 365d, zone: UTC }
finance:
  discount_rate: 0.04
  project_life: 23 # to the end of 2049
  periods: [2027, 2032, 2040] # the years in which equipment can be bought

weather: { latitude: 51.5, mean_temperature: 11, swing: 7, clearness: 0.42 }

series:
  power: { profile: { building: hotel, use: electricity, yearly_total: 300000 } }
  warmth: { profile: { building: hotel, use: space_heating, yearly_total: 600000 } }
  sun: { weather: irradiance, times: 0.0009 } # kW per kW of PV
  outdoors: { weather: temperature }
  flow_temperature: { curve: { of: outdoors, points: [[-5, 55], [15, 45]] } } # the heating water, in °C
  cop: { heat_pump: { source: outdoors, sink: flow_temperature, share_of_carnot: 0.42 } }
  heat_pump_capacity: { curve: { of: outdoors, points: [[-15, 0.55], [7, 1]] } } # it gives less in the cold

impacts:
  co2: { unit: kg }

carriers:
  electricity: {}
  heat: {}
  gas: {}

demands:
  appliances: { carrier: electricity, load: power }
  heating: { carrier: heat, load: warmth }

# Between the years that are listed, a value follows a straight line.
markets:
  grid:
    carrier: electricity
    buy:
      price: { by_year: { 2027: 0.22, 2040: 0.18 } }
      impacts: { co2: { by_year: { 2027: 0.2, 2040: 0.04 } } }
    sell: { price: 0.04 }
  gas_main:
    carrier: gas
    buy:
      price: { by_year: { 2027: 0.055, 2039: 0.08 } }
      impacts: { co2: 0.183 }
      fee: { per_year: 900 }
    years: { until: 2039 }

converters:
  boiler:
    input: gas
    outputs: { heat: 0.86 }
    existing: { size: 400, age: 15 } # so it wears out in 2032
    size: { max: 600 }
    capex: { per_kw: 110 }
    life: 20
    years: { until: 2039 }
  heat_pump:
    input: electricity
    outputs: { heat: cop }
    availability: heat_pump_capacity
    size: { max: 1000 }
    capex: { per_kw: { value: 900, yearly_change: -0.02 } }
    upkeep: { per_kw: 10 }
    life: 18
  heater: { input: electricity, outputs: { heat: 0.99 }, size: { max: 1000 }, capex: { per_kw: 90 }, life: 25 }

renewables:
  pv:
    carrier: electricity
    yield: sun
    size: { max: 400 }
    capex: { per_kw: { value: 950, yearly_change: -0.02 } }
    upkeep: { per_kw: 12 }
    life: 25

# The baseline goes on with gas, and buys a new boiler when it must.
variants:
  today: { label: Gas as today, remove: [heat_pump, heater, pv, markets.gas_main.years, converters.boiler.years] }
baseline: today
