# Prometheus remote write through prometheus-kafka-adapter, in its JSON format. Each set of labels
# is a series, such as probe_duration_seconds{instance=a,job=blackbox}.
#   bin/tailwatch run --config config/prometheus-kafka-adapter.yml
inputs:
  - topics: [metrics]
    preset: prometheus_kafka_adapter
    # Prometheus sends everything it scrapes. Name what is worth watching, or as here what is not.
    filter: {name: "!go_*|process_*|*_info"}

# Tailwatch merges the partitions by Kafka timestamp. This covers what remains: retries, and
# several adapters whose clocks differ.
grace: 1m
