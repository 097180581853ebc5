# yaml-language-server: $schema=../schemas/scenario.schema.json
# Di Somma et al. (2016). docs/studies/hotel-operation.md gives the source of each number.
format: 1
name: A winter's operation of a large hotel in Italy
currency: EUR
time: { start: 2013-12-01, step: 1h, span: 90d, zone: Europe/Rome }
weather: { latitude: 41.9, longitude: 12.5, mean_temperature: 15, swing: 8.5, clearness: 0.54 }

series:
  # In an assumed ratio of 2 : 1 : 4, and so large that conventional supply emits 3,448 / 0.74 = 4,659 kg a day.
  power: { profile: { building: hotel, use: electricity, mean: 204.77 } }
  taps: { profile: { building: hotel, use: hot_water, mean: 102.38 } }
  rooms: { profile: { building: hotel, use: space_heating, mean: 409.53 } }
  sun: { weather: irradiance }
  # This tariff and the gas price share one factor, by which conventional supply costs 1,223 / 0.73 = 1,675 € a day.
  tariff:
    times: &level 1.1018
    schedule:
      - { hours: 8-19, value: 0.18 }
      - { hours: 7-23, value: 0.16 }
      - { value: 0.13 }

impacts:
  co2: { unit: kg }

carriers:
  electricity: {}
  gas: { kwh_per_m3: 9.59 }
  exhaust: {}
  hot_water: {}
  space_heat: {}
  cold: {}

demands:
  appliances: { carrier: electricity, load: power }
  showers: { carrier: hot_water, load: taps }
  heating: { carrier: space_heat, load: rooms }

markets:
  grid: { carrier: electricity, buy: { price: tariff, impacts: { co2: 0.354 } } }
  gas_main: { carrier: gas, buy: { price: { value: 0.48, per: m3, times: *level }, impacts: { co2: 0.202 } } }

converters:
  engine:
    input: gas
    outputs: { electricity: 0.35, exhaust: 0.50 }
    rated: electricity
    size: 300
    min_load: 0.3
    credit: { per_kwh: 0.003 } # excise waived on 0.25 m³ for each kWh
  water_boiler:
    modes:
      on_exhaust: { input: exhaust, outputs: { hot_water: 0.75 } }
      on_gas: { input: gas, outputs: { hot_water: 0.85 } }
    modes_run: together
    size: 300
    min_load: 0.05
  heating_boiler:
    modes:
      on_exhaust: { input: exhaust, outputs: { space_heat: 0.75 } }
      on_gas: { input: gas, outputs: { space_heat: 0.85 } }
    modes_run: together
    size: 700
    min_load: 0.05
  heat_pump:
    modes:
      heating: { input: electricity, outputs: { space_heat: 3 } }
      cooling: { input: electricity, outputs: { cold: 3 } }
    modes_run: one_at_a_time
    size: 600
    min_load: 0.1

renewables:
  solar: { carrier: hot_water, area: 400, efficiency: 0.40, irradiance: sun }

stores:
  water_tank: { carrier: hot_water, size: 400, loss: 0.10 }
  heating_tank: { carrier: space_heat, size: 400, loss: 0.10 }

variants:
  no_discount: { label: No excise discount, remove: [converters.engine.credit] }

  # The configurations of the paper's Table 2. The first is the scenario as it stands.
  config_2: { label: 2 No heating tank, remove: [heating_tank] }
  config_3: { label: 3 No solar, remove: [solar] }
  config_4: { label: 4 No solar or water tank, remove: [solar, water_tank] }
  config_5: { label: 5 No solar or tanks, remove: [solar, water_tank, heating_tank] }
  config_6: { label: 6 No heat pump, remove: [heat_pump] }
  config_7:
    label: 7 No engine
    remove: [engine, converters.water_boiler.modes.on_exhaust, converters.heating_boiler.modes.on_exhaust]
  config_8:
    label: 8 Gas turbine
    remove: [engine]
    add:
      converters.turbine:
        input: gas
        outputs: { electricity: 0.26, exhaust: 0.55 }
        rated: electricity
        size: 300
        min_load: 0.3
        credit: { per_kwh: 0.003 }
  config_9:
    label: 9 Conventional
    based_on: [config_7]
    remove:
      [heat_pump, solar, water_tank, heating_tank, converters.water_boiler.min_load, converters.heating_boiler.min_load]
    set: { converters.heating_boiler.size: unlimited }

  # Three ways to bring the engine down to about the paper's 59 % of the electricity. The reference uses none of them.
  small_engine: { label: A 165 kW engine, set: { converters.engine.size: 165 } }
  large_engine:
    label: A 700 kW engine that runs above half load
    set: { converters.engine.size: 700, converters.engine.min_load: 0.5 }
  dear_gas:
    label: Gas half as dear again, against electricity
    set: &dear_gas { series.tariff.times: 0.89, markets.gas_main.buy.price.times: 1.335 }
    baseline: dear_gas_conventional
  dear_gas_conventional: { based_on: [config_9], set: *dear_gas, baseline: dear_gas_conventional }

  more_solar: { label: Three times the collectors, set: { renewables.solar.area: 1200 } }
  small_turbine: { label: A 165 kW turbine, based_on: [config_8], set: { converters.turbine.size: 165 } }

  weather_cop:
    label: COP by outdoor temperature
    add:
      series.outdoors: { weather: temperature }
      series.cop: { curve: { of: outdoors, points: [[-7, 2.1], [7, 3], [15, 3.6]] } }
    set: { converters.heat_pump.modes.heating.outputs.space_heat: cop }

  hot_season:
    remove: [heating]
    add:
      series.chill: { profile: { building: hotel, use: cooling, yearly_total: 1280000 } }
      demands.cooling: { carrier: cold, load: chill }
    set: { time.start: 2014-06-01 }
    baseline: summer_conventional
  summer:
    label: A summer day
    based_on: [hot_season]
    remove: [heating_boiler, heating_tank]
    add:
      converters.absorption_chiller:
        modes:
          on_exhaust: { input: exhaust, outputs: { cold: 0.75 } }
          on_gas: { input: gas, outputs: { cold: 1.1 } }
        modes_run: together
        size: 300
        min_load: 0.1
      stores.cold_tank: { carrier: cold, size: 400, loss: 0.10 }
    baseline: summer_conventional
  summer_conventional:
    label: A summer day, conventional
    based_on: [config_9, hot_season]
    add: { converters.chiller: { input: electricity, outputs: { cold: 3 }, size: unlimited } }
    baseline: summer_conventional

baseline: config_9
