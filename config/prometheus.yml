# Live samples from Prometheus by remote write. deploy/prometheus/remote-write.yml is Prometheus's
# side; docs/prometheus.md explains both. Give replay the same file, and it judges history alike.
#   bin/tailwatch run --embedded target/data --config config/prometheus.yml
http:
  remote_write: true

# Every series is a metric, also one without labels: counters are watched as rates, histograms as
# quantiles, and each on the tails that show its incidents. docs/types.md has the rules.
types: always
