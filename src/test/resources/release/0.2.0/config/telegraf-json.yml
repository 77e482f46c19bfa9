# Telegraf's Kafka output with data_format = "json". Each numeric field is a series, such as
# http_response.response_time{host=a}.
#   bin/tailwatch run --config config/telegraf-json.yml
inputs:
  - topics: [telegraf]
    preset: telegraf_json
    # To watch fewer series:
    # filter: {name: http_response|ping}
    # value: [fields.response_time, fields.*_ms]

# Telegraf flushes every ten seconds, and a series may be spread over partitions.
grace: 30s

overrides:
  # The first match applies. These fields of net and diskio are gauges: watch them as they are.
  - {match: "diskio.io_await*", transform: none}
  - {match: "diskio.io_svctm*", transform: none}
  - {match: "diskio.io_util*", transform: none}
  - {match: "diskio.iops_in_progress*", transform: none}
  - {match: "net.speed*", transform: none}
  - {match: "net.tcp_currestab*", transform: none}
  - {match: "net.tcp_maxconn*", transform: none}
  - {match: "net.tcp_rto*", transform: none}
  - {match: "net.ip_defaultttl*", transform: none}
  - {match: "net.ip_forwarding*", transform: none}
  # The rest are counters, which only ever rise: watch their rate.
  - match: "net.*"
    transform: rate
  - match: "diskio.*"
    transform: rate
