# yaml-language-server: $schema=../schemas/scenario.schema.json
# Zhang, Evangelisti, Lettieri and Papageorgiou (2015). docs/studies/microgrid-lca.md gives the source of each number.
format: 1
name: A microgrid of five buildings, over its life cycle
currency: GBP
time: { start: 2013-01-01, step: 1h, span: 365d, zone: UTC }
finance: { discount_rate: 0.12 }
weather: { latitude: 52, longitude: 0, mean_temperature: 10.5, swing: 6.5, clearness: 0.42 }

series:
  school_power: { profile: { building: school, use: electricity, total: 50000 } }
  school_rooms: { profile: { building: school, use: space_heating, total: 55000 } }
  school_taps: { profile: { building: school, use: hot_water, total: 15000 } }
  hotel_power: { profile: { building: hotel, use: electricity, total: 65000 } }
  hotel_rooms: { profile: { building: hotel, use: space_heating, total: 50000 } }
  hotel_taps: { profile: { building: hotel, use: hot_water, total: 70000 } }
  restaurant_power: { profile: { building: restaurant, use: electricity, total: 90000 } }
  restaurant_rooms: { profile: { building: restaurant, use: space_heating, total: 15000 } }
  restaurant_taps: { profile: { building: restaurant, use: hot_water, total: 25000 } }
  office_power: { profile: { building: office, use: electricity, total: 20000 } }
  office_rooms: { profile: { building: office, use: space_heating, total: 12000 } }
  office_taps: { profile: { building: office, use: hot_water, total: 3000 } }
  flats_power: { profile: { building: flats, use: electricity, total: 70000 } }
  flats_rooms: { profile: { building: flats, use: space_heating, total: 60000 } }
  flats_taps: { profile: { building: flats, use: hot_water, total: 60000 } }

impacts:
  gwp: { unit: kg CO₂-eq }
  ap: { unit: kg SO₂-eq }
indices:
  environment: { weights: { gwp: 8.8, ap: 5.7 }, relative_to: minimum }

sites: [school, hotel, restaurant, office, flats]
carriers:
  electricity: { shared: true }
  gas: { shared: true }
  heat: { dump: true }

demands:
  school_appliances: { carrier: electricity, load: school_power, sites: [school] }
  school_heating: { carrier: heat, load: school_rooms, sites: [school] }
  school_hot_water: { carrier: heat, load: school_taps, sites: [school] }
  hotel_appliances: { carrier: electricity, load: hotel_power, sites: [hotel] }
  hotel_heating: { carrier: heat, load: hotel_rooms, sites: [hotel] }
  hotel_hot_water: { carrier: heat, load: hotel_taps, sites: [hotel] }
  restaurant_appliances: { carrier: electricity, load: restaurant_power, sites: [restaurant] }
  restaurant_heating: { carrier: heat, load: restaurant_rooms, sites: [restaurant] }
  restaurant_hot_water: { carrier: heat, load: restaurant_taps, sites: [restaurant] }
  office_appliances: { carrier: electricity, load: office_power, sites: [office] }
  office_heating: { carrier: heat, load: office_rooms, sites: [office] }
  office_hot_water: { carrier: heat, load: office_taps, sites: [office] }
  flats_appliances: { carrier: electricity, load: flats_power, sites: [flats] }
  flats_heating: { carrier: heat, load: flats_rooms, sites: [flats] }
  flats_hot_water: { carrier: heat, load: flats_taps, sites: [flats] }

markets:
  grid: { carrier: electricity, buy: { price: 0.13, impacts: { gwp: 0.565, ap: 0.00183 } } }
  gas_main: { carrier: gas, buy: { price: 0.027 } } # its impacts are in those of the equipment that burns it

fees:
  microgrid: { per_year: 2000 }

# Heat is the overall efficiency less the electrical one.
converters:
  pem:
    input: gas
    rated: electricity
    sites: all
    life: 15
    max_ramp: 0.5
    impacts:
      gwp: { per_kwh_in: 0.218, manufacture: { per_kw: 1160 } }
      ap: { per_kwh_in: 5.40e-5, manufacture: { per_kw: 8.77 } }
    models:
      2-5 kW: { size: { min: 2, max: 5 }, outputs: { electricity: 0.32, heat: 0.55 }, capex: { per_kw: 2981 } }
      5-10 kW:
        {
          size: { min: 5, max: 10 },
          units: { max: 3 },
          outputs: { electricity: 0.40, heat: 0.47 },
          capex: { per_kw: 994 },
        }
  sofc:
    input: gas
    rated: electricity
    sites: all
    life: 15
    max_ramp: 0.1
    impacts:
      gwp: { per_kwh_in: 0.218, manufacture: { per_kw: 665 } }
      ap: { per_kwh_in: 5.54e-5, manufacture: { per_kw: 4.64 } }
    models:
      2-5 kW: { size: { min: 2, max: 5 }, outputs: { electricity: 0.40, heat: 0.40 }, capex: { per_kw: 5520 } }
      5-10 kW:
        {
          size: { min: 5, max: 10 },
          units: { max: 3 },
          outputs: { electricity: 0.47, heat: 0.33 },
          capex: { per_kw: 1840 },
        }
  ice:
    input: gas
    rated: electricity
    sites: all
    life: 22
    impacts:
      gwp: { per_kwh_in: 0.225, manufacture: { per_kw: 4290 } }
      ap: { per_kwh_in: 9.90e-5, manufacture: { per_kw: 35.7 } }
    models:
      2-5 kW: { size: { min: 2, max: 5 }, outputs: { electricity: 0.15, heat: 0.75 }, capex: { per_kw: 866 } }
      5-10 kW: { size: { min: 5, max: 10 }, outputs: { electricity: 0.20, heat: 0.70 }, capex: { per_kw: 700 } }
      10-15 kW: { size: { min: 10, max: 15 }, outputs: { electricity: 0.23, heat: 0.67 }, capex: { per_kw: 600 } }
      15-20 kW: { size: { min: 15, max: 20 }, outputs: { electricity: 0.25, heat: 0.65 }, capex: { per_kw: 534 } }
  stirling:
    input: gas
    rated: electricity
    sites: all
    life: 15
    impacts:
      gwp: { per_kwh_in: 0.202, manufacture: { per_kw: 910 } }
      ap: { per_kwh_in: 2.00e-5, manufacture: { per_kw: 3.32 } }
    models:
      2-5 kW:
        {
          size: { min: 2, max: 5 },
          units: { max: 2 },
          outputs: { electricity: 0.15, heat: 0.75 },
          capex: { per_kw: 1980 },
        }
      5-10 kW:
        {
          size: { min: 5, max: 10 },
          units: { max: 2 },
          outputs: { electricity: 0.20, heat: 0.70 },
          capex: { per_kw: 1300 },
        }
  boiler:
    input: gas
    outputs: { heat: 0.80 }
    sites: all
    size: { max: 200 }
    capex: { per_kw: 40 }
    life: 15
    impacts:
      gwp: { per_kwh_in: 0.264, manufacture: { per_kw: 38 } }
      ap: { per_kwh_in: 0.000206, manufacture: { per_kw: 0.221 } }

stores:
  tank:
    carrier: heat
    sites: all
    size: { max: 400 }
    charge: { efficiency: 0.98, rate: 0.25 }
    discharge: { efficiency: 0.98, rate: 0.25 }
    capex: { per_kwh: 20 }
    opex: { per_kwh_in: 0.001 }
    life: 25
    impacts:
      gwp: { manufacture: { per_kwh: 49.2 } }
      ap: { manufacture: { per_kwh: 0.189 } }

# The scenario as it stands is the paper's Scenario 1 with combined technologies.
variants:
  reference: { label: Grid and boilers, remove: [pem, sofc, ice, stirling, tank, microgrid] }
  pem_only: { label: PEM only, remove: [sofc, ice, stirling] }
  sofc_only: { label: SOFC only, remove: [pem, ice, stirling] }
  ice_only: { label: ICE only, remove: [pem, sofc, stirling] }
  stirling_only: { label: Stirling only, remove: [pem, sofc, ice] }
  single:
    label: One a site
    add: { choices.one_technology: { at_most: 1, of: [pem, sofc, ice, stirling], per: site } }
  mixed_no_dump: { label: "Any mix, no dumping", remove: [carriers.heat.dump] }
  single_no_dump: { label: "One a site, no dumping", based_on: [single, mixed_no_dump] }
  limited_hours:
    label: "Stirling only, 6,000 hours a year"
    based_on: [stirling_only]
    set: { converters.stirling.max_running_hours: 6000 }
  no_ramp_limit: { label: "SOFC only, no ramp limit", based_on: [sofc_only], remove: [converters.sofc.max_ramp] }
baseline: reference
