# yaml-language-server: $schema=../schemas/scenario.schema.json
# What could be built. Power is in kW, energy in kWh, prices per kWh, and shares from 0 to 1.
# Every price, cost and total here is an example: replace them with your own.
format: 1
name: PV, a battery and a heat pump for a house
currency: EUR
time: { start: 2025-01-01, step: 1h, span: 365d, zone: Europe/Amsterdam }
finance: { discount_rate: 0.04, project_life: 20 }

# With no meter data, Cogent makes up weather and demands. The results say so.
weather: { latitude: 52, longitude: 5, mean_temperature: 10.5, swing: 7.5, clearness: 0.42 }

series:
  power: { profile: { building: house, use: electricity, yearly_total: 3500 } }
  rooms: { profile: { building: house, use: space_heating, yearly_total: 12000 } }
  taps: { profile: { building: house, use: hot_water, yearly_total: 2500 } }
  sun: { weather: irradiance, times: 0.0009 } # kW per kW of PV
  outdoors: { weather: temperature }
  cop: { curve: { of: outdoors, points: [[-10, 2.0], [2, 3.0], [7, 3.6], [20, 4.6]] } }
  heat_pump_capacity: { curve: { of: outdoors, points: [[-15, 0.55], [7, 1]] } } # it gives less in the cold
  tariff:
    schedule:
      - { weekdays: mon-fri, hours: 7-23, value: 0.30 }
      - { value: 0.24 }

impacts:
  co2: { unit: kg }

carriers:
  electricity: {}
  heat: {}
  gas: { kwh_per_m3: 9.77 }

demands:
  appliances: { carrier: electricity, load: power }
  heating: { carrier: heat, load: rooms }
  hot_water: { carrier: heat, load: taps }

markets:
  grid:
    carrier: electricity
    buy: { price: tariff, impacts: { co2: 0.27 } }
    sell: { price: 0.06 }
  gas_main:
    carrier: gas
    buy: { price: { value: 1.35, per: m3 }, impacts: { co2: 0.183 } }

# A size of {max} is chosen by Cogent, and may be none.
converters:
  boiler: { input: gas, outputs: { heat: 0.9 }, size: 24 } # there already, so it costs nothing
  heat_pump:
    input: electricity
    outputs: { heat: cop }
    availability: heat_pump_capacity
    size: { max: 16 }
    capex: { per_kw: 1100 }
    life: 20

renewables:
  pv: { carrier: electricity, yield: sun, size: { max: 8 }, capex: { per_kw: 1200 }, life: 25 }

stores:
  battery:
    carrier: electricity
    size: { max: 15 }
    charge: { efficiency: 0.95, rate: 0.5 }
    discharge: { efficiency: 0.95, rate: 0.5 }
    capex: { per_kwh: 500 }
    life: 12
  tank: { carrier: heat, size: { max: 25 }, loss: 0.01, capex: { per_kwh: 60 }, life: 20 }

# Savings and payback are measured against the baseline.
variants:
  today: { label: As it is today, remove: [heat_pump, pv, battery, tank] }
baseline: today
