# yaml-language-server: $schema=../schemas/pipeline.schema.json
# What to find out. Each stage has a name of your choice, does one thing, and takes its input `from` another.
format: 1
scenario: ../scenarios/chp.yaml
variants: [base] # list more of the scenario's variants to compare them
stages:
  data: { do: load }
  model: { do: build, from: data } # every step of the data

  # It ends by itself, and says how far off it may be. State a `gap` to have that much proven.
  cheapest: { do: optimise, from: model, objective: cost }

  report: { do: report, from: [cheapest] }
