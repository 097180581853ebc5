# yaml-language-server: $schema=../schemas/scenario.schema.json
# What could be built. Power is in kW, energy in kWh, prices per kWh, and shares from 0 to 1.
# Every price, cost and total here is an example: replace them with your own.
format: 1
name: PV, batteries and a generator for an off-grid lodge
currency: USD
time: { start: 2025-01-01, step: 1h, span: 365d, zone: Africa/Nairobi }
finance: { discount_rate: 0.08, project_life: 20 }

# With no meter data, Cogent makes up weather and demands. The results say so.
weather: { latitude: -2.6, longitude: 37.3, mean_temperature: 23, swing: 2, clearness: 0.6 }

series:
  power: { profile: { building: hotel, use: electricity, yearly_total: 120000 } }
  sun: # from a module's data sheet
    pv: { module: { voc: 37.5, isc: 13.9, vmp: 31.2, imp: 13.1 }, tilt: 10, losses: 0.1 }

impacts:
  co2: { unit: kg }

carriers:
  electricity: {}
  diesel: { kwh_per_litre: 9.96 }

demands:
  lodge: { carrier: electricity, load: power }

markets:
  depot:
    carrier: diesel
    buy: { price: { value: 1.4, per: litre }, impacts: { co2: { value: 2.68, per: litre } } }

# `size` is that of one unit, and Cogent chooses how many `units`.
converters:
  generator:
    input: diesel
    outputs: { electricity: 0.3 }
    size: 15
    units: { min: 1, max: 4 }
    capex: { per_unit: 7000 }
    opex: { per_kwh: 0.03 }
    life: 10

renewables:
  pv: { carrier: electricity, yield: sun, size: 5, units: { max: 40 }, capex: { per_kw: 1000 }, life: 25 }

stores:
  battery:
    carrier: electricity
    size: 15
    units: { max: 40 }
    charge: { efficiency: 0.95, rate: 0.5 }
    discharge: { efficiency: 0.95, rate: 0.5 }
    level: { min: 0.1 }
    capex: { per_kwh: 400 }
    life: 10

# Savings and payback are measured against the baseline.
variants:
  today: { label: Generators alone, remove: [pv, battery] }
baseline: today
