# yaml-language-server: $schema=../schemas/scenario.schema.json
# What could be built. Power is in kW, energy in kWh, prices per kWh, and shares from 0 to 1.
# Every price, cost and total here is an example, and the engines are invented: replace them with your own.
format: 1
name: Which CHP engine for a hotel, among invented ones
currency: EUR
time: { start: 2025-01-01, step: 1h, span: 365d, zone: Europe/Berlin }
finance: { discount_rate: 0.06, project_life: 15 }

# With no meter data, Cogent makes up weather and demands. The results say so.
weather: { latitude: 51, longitude: 10, mean_temperature: 10, swing: 9, clearness: 0.42 }

series:
  power: { profile: { building: hotel, use: electricity, yearly_total: 1400000 } }
  rooms: { profile: { building: hotel, use: space_heating, yearly_total: 1300000 } }
  taps: { profile: { building: hotel, use: hot_water, yearly_total: 700000 } }
  tariff:
    schedule: # the first rule that matches applies
      - { weekdays: mon-fri, hours: 7-22, value: 0.22 }
      - { value: 0.16 }

impacts:
  co2: { unit: kg }

carriers:
  electricity: {}
  heat: { dump: true } # the engine has a radiator for heat that is not needed
  gas: {}

demands:
  appliances: { carrier: electricity, load: power }
  heating: { carrier: heat, load: rooms }
  hot_water: { carrier: heat, load: taps }

markets:
  grid:
    carrier: electricity
    buy:
      price: tariff
      impacts: { co2: 0.35 }
      demand_charges:
        peak: { per_kw: 9, every: month }
    sell: { price: 0.05 }
  gas_main: # the price and all efficiencies are on the higher heating value
    carrier: gas
    buy: { price: 0.06, impacts: { co2: 0.183 } }

converters:
  boiler: { input: gas, outputs: { heat: 0.82 }, size: unlimited } # there already, so it costs nothing
  engine:
    input: gas
    rated: electricity
    catalogue: { file: ../data/engines.csv }
    buy_at_most: 1
    min_up: 3h
    opex: { per_start: 6 }
    downtime: [{ dates: 07-14..07-18 }] # the yearly service
    life: 15

stores:
  tank: { carrier: heat, size: { max: 2000 }, loss: 0.005, capex: { per_kwh: 30 }, life: 25 }

# Savings and payback are measured against the baseline.
variants:
  today: { label: As it is today, remove: [engine, tank] }
baseline: today
