format: 1
time: { start: 2025-01-01, step: 1h, span: 1h }
carriers: { e: {} }
demands: { d: { carrier: e, load: 20 } }
markets:
  grid: { carrier: e, buy: { price: 0.1 } }
  fit: { carrier: e, sell: { price: 0.3, from: [pv] } }
  ppa: { carrier: e, sell: { price: 0.25, from: [pv] } }
renewables: { pv: { carrier: e, size: 5, yield: 1 } }
