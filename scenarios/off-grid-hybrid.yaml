# yaml-language-server: $schema=../schemas/scenario.schema.json
# Das and Al-Abdeli. docs/studies/off-grid-hybrid.md gives the source of each number.
format: 1
name: An off-grid hybrid CHP system near Broome
currency: USD
time: { start: 2016-07-01, step: 15min, span: 92d, zone: Australia/Perth, stands_for: year }
finance: { discount_rate: 0.10, project_life: 25 }
weather: { latitude: -17.93, longitude: 122.23, mean_temperature: 26.7, swing: 4, clearness: 0.68, mean_wind: 3.8 }

series:
  # Section 2 gives each load's mean and deviation. The standing load and the profile's mean add up to 28.88 kW.
  power: { plus: 16, profile: { building: flats, use: electricity, mean: 12.88, deviation: 29.53 } }
  taps: { profile: { building: flats, use: hot_water, mean: 17.95, deviation: 49.44 } }
  irradiance: { weather: irradiance }
  small_power: { curve: { of: power, points: [[0, 0], [8.999, 8.999], [9, 0]] } } # too little to start a prime mover
  sun:
    pv:
      module: { voc: 22.3, isc: 7.95, vmp: 18, imp: 7.48, isc_coefficient: 0.0005, voc_coefficient: -0.0033 }
  outdoors: { weather: temperature }
  derating: { curve: { of: outdoors, points: [[18, 1], [35, 0.8]] } }

impacts:
  emissions: { unit: kg CO₂-eq }

carriers:
  electricity: { dump: true }
  direct_current: { dump: true }
  heat: { dump: true }
  diesel: { kwh_per_litre: 9.96 }
  gas: {}

demands:
  village: { carrier: electricity, load: power }
  hot_water: { carrier: heat, load: taps }

markets:
  diesel_depot: { carrier: diesel, buy: { price: { value: 0.91, per: litre } } }

renewables:
  pv:
    carrier: direct_current
    yield: sun
    curtail: false
    size: 0.13464 # 18 V × 7.48 A
    units: { min: 100, max: 1000 }
    capex: { per_unit: 310 }
    life: 25
    impacts: { emissions: { per_kwh: 0.05 } }

stores:
  battery:
    carrier: direct_current
    size: 2.4 # 12 V × 200 Ah
    units: { min: 10, max: 50 }
    charge: { efficiency: 0.85 }
    level: { min: 0.2 }
    capex: { per_unit: 419 }
    upkeep: { per_unit: 11 }
    life: 10
    impacts: { emissions: { per_kwh_in: 0.03 } }

converters:
  engine:
    input: diesel
    # Points on Eq. 1. Heat is 1.96 times the power, but never more than the fuel less the power.
    outputs: { electricity: 0.37018, heat: 0.62982 }
    part_load:
      30%: { electricity: 0.33257, heat: 0.65184 }
      50%: { electricity: 0.35397, heat: 0.64603 }
      75%: { electricity: 0.36501, heat: 0.63499 }
    rated: electricity
    size: 30
    units: { min: 1, max: 10 }
    capex: { per_unit: 10500 }
    upkeep: { per_unit: 260 }
    life: 10
    impacts: { emissions: { per_kwh: 0.88 } }
  inverter:
    modes:
      inverting: { input: direct_current, outputs: { electricity: 0.95 } }
      rectifying: { input: electricity, outputs: { direct_current: 0.95 } }
    modes_run: one_at_a_time
    size: 80
    capex: { per_kw: 800 }
    replacement: { per_kw: 750 }
    upkeep: { per_kw: 20 }
    life: 15
  heater:
    input: electricity
    outputs: { heat: 0.97 }
    size: 14.4
    units: 3
    capex: { per_unit: 1160 }
    upkeep: { per_unit: 28 }
    life: 5

ancillaries:
  charge_controller: { of: pv, capex: { per_kw: 450 }, upkeep: { per_kw: 11 }, life: 15 }
  heat_exchanger: { of: engine, capex: { fixed: 9800 }, upkeep: { fixed: 245 }, life: 10 }

variants:
  turbines:
    label: Microturbines
    remove: [engine, diesel_depot, heat_exchanger] # a turbine's price includes its heat recovery
    add:
      markets.gas_depot: { carrier: gas, buy: { price: { value: 3.30, per: GJ } } }
      converters.turbine:
        input: gas
        # Points on Eq. 2. Heat is 2.17 times the power.
        outputs: { electricity: 0.24611, heat: 0.53405 }
        part_load:
          30%: { electricity: 0.21232, heat: 0.46074 }
          50%: { electricity: 0.23059, heat: 0.50038 }
          75%: { electricity: 0.24079, heat: 0.52252 }
        rated: electricity
        availability: derating
        size: 30
        units: { min: 1, max: 10 }
        capex: { per_unit: 75300 }
        upkeep: { per_unit: 1880 }
        life: 10
        impacts: { emissions: { per_kwh: 1.16 } }
  engines_40_60:
    label: Engines 40:60
    set:
      series.power.plus: 10
      series.power.profile.mean: 7.95
      series.power.profile.deviation: 18.35
      series.taps.profile.mean: 28.88
      series.taps.profile.deviation: 56.26
  engines_30_70:
    label: Engines 30:70
    set:
      series.power.plus: 7.5
      series.power.profile.mean: 5.96
      series.power.profile.deviation: 13.76
      series.taps.profile.mean: 33.69
      series.taps.profile.deviation: 65.64
  turbines_40_60: { label: "Microturbines 40:60", based_on: [turbines, engines_40_60] }
  turbines_30_70: { label: "Microturbines 30:70", based_on: [turbines, engines_30_70] }

  # Other loads with the same means and deviations.
  no_standing_load:
    label: No standing load
    set: { series.power.plus: 0, series.power.profile.mean: 28.88 }
  house_shapes:
    label: The shapes of one house
    set: { series.power.profile.building: house, series.taps.profile.building: house }

  # Section 2.6 starts no engine, even for heat, while the electric load is below 9 kW.
  held_off_30_70:
    label: Engines 30:70, held off below 9 kW
    based_on: [engines_30_70]
    add:
      series.may_start: { curve: { of: power, points: [[8.999, 0], [9, 1]] } }
    set: { converters.engine.availability: may_start }

  no_threshold_30_70:
    label: Engines 30:70, running down to 1 %
    based_on: [engines_30_70]
    set:
      converters.engine.part_load.1%: { electricity: 0.0599, heat: 0.1174 }
      converters.engine.part_load.10%: { electricity: 0.25352, heat: 0.4969 }

  # The most that any FEL controller could serve. The prime movers carry the whole electric load, however small or
  # large, at the turbine's heat ratio. The largest PV and a lossless largest battery are left wholly to the heater.
  best_case_fel:
    label: FEL at its best
    remove: [engine, diesel_depot, carriers.diesel]
    add:
      series.megawatts: { curve: { of: power, points: [[0, 0], [1000, 1]] } }
      renewables.movers_power: { carrier: electricity, yield: megawatts, size: 1000 }
      renewables.movers_heat: { carrier: heat, yield: megawatts, size: 2170 }
    set:
      renewables.pv.units: 1000
      stores.battery.units: 50
      stores.battery.charge.efficiency: 1
      converters.inverter.size: 2000
      converters.heater.units: 100

  # The paper's own designs under FEL/FTL (Table 3), to be run on these loads.
  published_engines:
    label: The paper's engines
    set: { renewables.pv.units: 976, stores.battery.units: 42, converters.engine.units: 2 }
  published_turbines:
    label: The paper's turbine
    based_on: [turbines]
    set: { renewables.pv.units: 967, stores.battery.units: 32, converters.turbine.units: 1 }

  # The design that the stage "proven" finds, in each quarter. The loads keep their means and deviations.
  from_july:
    label: From July
    set: { renewables.pv.units: 203, stores.battery.units: 29, converters.engine.units: 6 }
  from_october: { label: From October, based_on: [from_july], set: { time.start: 2016-10-01 } }
  from_january: { label: From January, based_on: [from_july], set: { time.start: 2016-01-01 } }
  from_april: { label: From April, based_on: [from_july], set: { time.start: 2016-04-01 } }
