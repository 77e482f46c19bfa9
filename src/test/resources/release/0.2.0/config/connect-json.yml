# Rows from Kafka Connect's JsonConverter, here of a table with symbol, price and traded_at.
# Decimals and timestamps are decoded by the schema in each record.
#   bin/tailwatch run --config config/connect-json.yml
inputs:
  - topics: [db.trades]
    preset: connect_json
    series: symbol
    value: price
    time: traded_at
    # For Debezium's change events:
    # records: after

transform: log-return
tail: lower
