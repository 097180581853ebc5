# yaml-language-server: $schema=../schemas/pipeline.schema.json
# What to find out. Each stage has a name of your choice, does one thing, and takes its input `from` another.
format: 1
scenario: ../scenarios/pathway.yaml
stages:
  data: { do: load }
  model: { do: build, from: data } # every hour of one year for each period

  cheapest:
    do: optimise
    from: model
    yearly_limits:
      co2: { 2032: 70000, 2040: 20000 } # the most in each year, from that year on

  # The same targets, for an owner who decides in each period with no thought of the later ones.
  short_sighted:
    do: optimise
    from: model
    foresight: none
    yearly_limits:
      co2: { 2032: 70000, 2040: 20000 }

  report: { do: report, from: [cheapest, short_sighted, data] }
