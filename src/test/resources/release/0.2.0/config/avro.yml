# Avro from a schema registry's serializer, here records with symbol, price and traded_at.
#   bin/tailwatch run --config config/avro.yml
inputs:
  - topics: [trades]
    format: avro
    series: symbol
    value: price
    time: traded_at
    registry:
      url: http://localhost:8081
      # username: tailwatch
      # Give the password as TAILWATCH_INPUTS_0_REGISTRY_PASSWORD, and keep it out of this file.

transform: log-return
tail: lower
