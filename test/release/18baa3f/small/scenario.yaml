format: 1
time: { start: 2025-01-01, step: 1h }
series: { power: { file: meter.csv, column: kw, unit: kW } }
carriers: { e: {} }
demands: { d: { carrier: e, load: power } }
markets:
  grid: { carrier: e, buy: { price: 0.1 } }
