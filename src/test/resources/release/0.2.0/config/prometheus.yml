# Live samples from Prometheus by remote write. deploy/prometheus/remote-write.yml is Prometheus's
# side; docs/prometheus.md explains both. Give replay the same file, and it judges history alike.
#   bin/tailwatch run --embedded target/data --config config/prometheus.yml
http:
  remote_write: true

overrides:
  # Counters only ever rise: watch their rate. They are known by their names alone, so if one of
  # your gauges ends like these, give it an entry above them, with transform: none.
  - match: "*_total{*"
    transform: rate
  - match: "*_count{*"
    transform: rate
  - match: "*_sum{*"
    transform: rate
  - match: "*_bucket{*"
    transform: rate
