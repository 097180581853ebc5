# yaml-language-server: $schema=../schemas/scenario.schema.json
# What could be built. Power is in kW, energy in kWh, prices per kWh, and shares from 0 to 1.
# Every price, cost and total here is an example: replace them with your own.
format: 1
name: PV, a battery, CHP and a heat pump for a commercial building
currency: EUR
time:
  zone: UTC # the clock of the meter and the tariff, such as Europe/Berlin
  stands_for: year # if the meter file is shorter, its totals are scaled up, and the results say so
finance: { discount_rate: 0.06, project_life: 20 }

# Synthetic weather for your site. `swing` is half the difference between the warmest and the coldest month.
weather: { latitude: 51.5, mean_temperature: 11, swing: 7, clearness: 0.42 }

series:
  # `cogent inspect <file>` prints this entry for any export.
  power: { file: ../data/meter.csv, column: kWh, unit: kWh, synthetic: true }
  # With no heat meter, scale a profile to the gas bills times the boiler's efficiency.
  warmth: { profile: { building: office, use: space_heating, yearly_total: 250000 } }
  sun: { weather: irradiance, times: 0.0009 } # kW per kW of PV
  outdoors: { weather: temperature }
  flow_temperature: { curve: { of: outdoors, points: [[-5, 55], [15, 45]] } } # the heating water, in °C
  cop: { heat_pump: { source: outdoors, sink: flow_temperature, share_of_carnot: 0.42 } }
  heat_pump_capacity: { curve: { of: outdoors, points: [[-15, 0.55], [7, 1]] } } # it gives less in the cold
  tariff:
    schedule: # the first rule that matches applies
      - { weekdays: mon-fri, hours: 7-20, value: 0.24 }
      - { value: 0.16 }

impacts:
  co2: { unit: kg }

carriers:
  electricity: {}
  heat: { dump: true }
  gas: {}

demands:
  appliances: { carrier: electricity, load: power }
  heating: { carrier: heat, load: warmth }

markets:
  grid:
    carrier: electricity
    buy:
      price: tariff
      impacts: { co2: 0.25 }
      demand_charges:
        peak: { per_kw: 8, every: month }
    sell: { price: 0.05 }
  gas_main:
    carrier: gas
    buy: { price: 0.07, impacts: { co2: 0.183 } }

fees:
  standing_charge: { per_day: 3 }

# Cogent chooses each size: from min to max or, since it is optional, none.
converters:
  boiler: { input: gas, outputs: { heat: 0.88 }, size: unlimited } # there already, so it costs nothing
  chp:
    input: gas
    outputs: { electricity: 0.33, heat: 0.52 }
    rated: electricity
    size: { min: 10, max: 200, optional: true }
    capex: { per_kw: 2200 }
    opex: { per_kwh: 0.02 }
    life: 15
  heat_pump:
    input: electricity
    outputs: { heat: cop }
    availability: heat_pump_capacity
    size: { min: 5, max: 300, optional: true } # kW of heat at 7 °C
    capex: { per_kw: 800 }
    life: 18

renewables:
  pv: { carrier: electricity, yield: sun, size: { min: 2, max: 200, optional: true }, capex: { per_kw: 950 }, life: 25 }

stores:
  battery:
    carrier: electricity
    size: { min: 5, max: 500, optional: true }
    charge: { efficiency: 0.95, rate: 0.5 }
    discharge: { efficiency: 0.95, rate: 0.5 }
    capex: { per_kwh: 450 }
    life: 12

# Savings and payback are measured against the baseline.
variants:
  today: { label: As it is today, remove: [chp, heat_pump, pv, battery] }
baseline: today
