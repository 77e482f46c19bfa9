# Tailwatch's settings, every one at its default. Copy the keys that you want to change into a file
# of your own, and pass it with --config. Variables override the file (window.size is
# TAILWATCH_WINDOW_SIZE), and flags override both (--set window.size=2000).
# Durations are written 500ms, 30s, 5m, 2h or 7d; 0s switches a feature off.

# ---- Each series. Everything down to `overrides` can be changed for some series there. ----

# What is watched: none (the values), log-return (prices), diff, or rate (counters, a second).
# Left empty: none, or what a metric's type calls for.
transform:
# Which extremes matter: upper, lower (losses), absolute, both (each tail on its own), or none.
# Left empty: upper, or what a metric's type calls for.
tail:
# Which series are metrics, and have a type: auto (those from Prometheus or OpenTelemetry, and those
# with labels in their names), always or never. See docs/types.md.
types: auto
# The point from which excesses are measured: auto, zero or median.
origin: auto
# auto takes out a season, a slow drift and changes of level before γ and θ are measured; none does not.
baseline: auto

season:
  # The cycle to look for. A day also has a week; any other period stands alone.
  period: 1d
  # The zone whose clock the series follows, such as Europe/Berlin, so that daylight saving moves nothing.
  time_zone: UTC

window:
  # How many observations an estimate rests on.
  size: 5000
  # Observations this much older than the newest leave the window early; after a pause, gradually.
  max_age: 0s

estimate:
  # An estimate is published every so many observations,
  every: 250
  # and when new data has waited this long for one, by the wall clock.
  after: 30s

# How long to hold an observation back, in the series' own time, to put it in time order.
# Unless this is set, the series of the preset otlp_spans get 15s.
grace: 0s
# The most observations of a series that are held back.
grace_buffer: 10000
# A value with the time of the one before is a further value (keep), or a correction of it (replace).
repeats: keep

bars:
  # Watch one value for each interval in place of every tick. Bars come before the transform.
  interval: 0s
  # last, max or sum.
  aggregate: last

# log-return, diff and rate take no step across a longer pause than this. Empty stands for 200 of the
# series' usual steps, and at least a minute, so daily closes keep their weekends.
max_gap:

# This long after its source has marked its end, a series' alerts resolve and it is no longer shown.
end_after: 2m
# A series without data for this long is forgotten, with its state and gauges.
expire_after: 30d

estimators:
  # The estimator behind the headline tail index. auto picks one to suit the shape of the data;
  # docs/estimators.md lists the others, such as hill, corrected_hill and moment.
  tail_index: auto
  # The estimator behind the headline extremal index.
  extremal_index: runs_jackknife
  # Further estimators to report, by name, or [all]. hill, corrected_hill, moment, runs,
  # runs_jackknife and intervals are always there.
  also: []
  # How many of the largest values the tail index uses: auto, a count (250), a fraction of the
  # window (0.05), plug_in, best_ratio, largest_run or double_bootstrap.
  k: auto
  # The same for the extremal index: auto, a count, a fraction or largest_run.
  extremal_k: auto
  # Extremes at least this far apart belong to different bursts. null chooses it from the data.
  run_length: null
  # The spacing of the three levels of the extremal index's jackknife.
  delta: 0.25
  # The p of mean_of_order_p. null chooses it from the data.
  order: null
  # The sample quantile from which port_hill and port_moment measure.
  port_quantile: 0.5
  # The headline's 95% intervals: dependent, asymptotic or bootstrap.
  interval: dependent
  # Quantiles and expected shortfalls are given for these chances of being exceeded.
  probabilities: [0.01, 0.001, 0.0001]
  # Return levels are given for these periods, in observations.
  return_periods: [1000, 10000, 100000]

# The forecast's value at risk and expected shortfall are for the sum of so many observations, up to 250.
horizon: 1

alerts:
  # For each kind of shift, how many false alerts a million observations of a steady series may raise.
  # Left empty, 1, but at most one a quarter, and about one in ten years on a slow series such as daily closes.
  false_alarms_per_million:
  # After so many observations a lasting change is the new baseline, and its alert resolves. Left empty,
  # 5000: for a shift at most a year, and for an extreme_event on a series with times 18 hours.
  accept_after:
  # How far back inside a limit (above, below) the index must come to resolve its alert. For
  # value_at_risk and expected_shortfall it is a share of the limit.
  hysteresis: 0.05
  tail_heaviness:
    enabled: true
    min_change: 0.05      # the least change of γ that is worth an alert
    above:                # also alert while γ is above this
  clustering:
    enabled: true
    min_change: 0.05      # the least change of θ that is worth an alert
    below:                # also alert while θ is below this
  tail_level:
    enabled: true
    min_ratio: 1.5        # the least factor by which the 95th percentile moves, from the usual median
  extreme_event:
    enabled: true
    # How rare an incident must be: observations, or a duration such as 12h or 30d. Left empty, ten
    # days and at least 1500 observations; without times, 10000.
    return_period:
    min_change: 0             # the least distance from the expected value, in the series' own unit
    # The same as a share of the expected value. Left empty, a tenth; down to a hundredth for a ratio near 1 or 100.
    min_relative_change:
  no_data:
    enabled: false
    after:                # the longest pause that is no silence, such as 5m; empty learns it from the series
  # Limits on risk are sizes in the series' own unit, so a loss of 3% is 0.03. The first two are for the horizon.
  value_at_risk:
    above:                # alert while the forecast value at risk is above this
    probability: 0.01
  expected_shortfall:
    above:                # the same for the forecast expected shortfall
    probability: 0.025
  loss:
    above:                # alert on each observation beyond this
  breach:
    enabled: false        # alert on each observation beyond the level that was forecast for it
    probability: 0.01

# Other settings for the series that match a glob, in which * is any text and ? any one character, or a
# Prometheus selector. The first match applies; with continue: true, later matches fill in the rest.
# `tailwatch settings NAME` shows what a series gets. For example:
#   - match: 'http_requests_total{job="api",code=~"5.."}'
#     tail: upper
#     continue: true
#   - match: "BTC-*"
#     transform: log-return
#     tail: both
#     window: {size: 20000}
overrides: []

# ---- The service. ----

kafka:
  bootstrap: localhost:9092
  # Instances with the same id share the series between them. A new id starts from nothing.
  application_id: tailwatch
  threads: 1
  # Copies of the state that other instances keep warm, to take over without restoring.
  standby_replicas: 0
  # Results become readable at each commit. Shorter means quicker alerts and a larger changelog.
  # From 1ms to 1m.
  commit_interval: 1s
  # Where a new application begins: earliest warms up from the topics' history, latest does not.
  start_from: earliest
  # Any Kafka client or Streams property, such as security.protocol: SASL_SSL.
  properties: {}

topics:
  observations: tailwatch.observations
  estimates: tailwatch.estimates
  alerts: tailwatch.alerts
  incidents: tailwatch.incidents   # only if there are groups
  rejected: tailwatch.rejected
  # For the topics that Tailwatch creates. It bounds how many threads can share the work, and
  # cannot change once there is state.
  partitions: 4
  # Empty for the broker's default.
  replication:
  # For a keyed input that has gained partitions, how many it had: {tailwatch.observations: 4}.
  original_partitions: {}

state:
  # memory, or rocksdb for more series than fit in the heap.
  store: memory
  # RocksDB's files, and values that wait for other partitions. Empty for the temporary folder.
  dir:
  # With rocksdb, how many series have their windows in the heap at a time.
  live_series: 10000
  # Series that start afresh if they are set aside at the start, by name, glob or selector.
  reset: []

# What to read. Each input has its own topics, format and mapping: see docs/feeds.md.
inputs:
  - topics: []          # none: the default observations topic
    # pattern: 'metrics\..*'   # a regular expression, in place of topics
    # preset: binance   # or coinbase, telegraf_json, telegraf_influx, prometheus_kafka_adapter, connect_json,
    #                   # otlp_spans, otlp_metrics
    # What a preset does not set defaults to:
    # format: json      # or number, line_protocol, connect_json, avro
    # series: [$key]    # paths that make up the name; also $topic and $field
    # value: [value]    # paths; fields.* takes every number there
    # time: time        # a path, or $timestamp. Left unset, a message without a time takes the record's
    # records: data     # the array or wrapped object that holds the messages (no default)
    prefix: ""          # put before every series name
    separator: "."      # joins the parts of a series name
    time_unit: auto     # of epoch times: auto (by size), s, ms, us, ns
    filter: {}          # such as {type: ticker|match}; other messages are counted and skipped
    # registry: {url: "http://localhost:8081"}   # for avro; with username and password, or token

labels:
  # The name metric{a=1,b=2} has the labels a and b. Other names get theirs from the first of these
  # patterns that matches, such as "{host}.{metric}": see docs/labels.md.
  patterns: []

# Series that are judged together, with one incident for them all: see docs/groups.md.
groups: []
#  - by: [host]          # one group for each value of these labels
#    name: ""            # stands before the labels in a group's name; with no labels, it names the one group
#    match: []           # selectors; without one, every series that has the labels
#    exempt: []          # selectors of members whose own alerts are still delivered
#    return_period: 7d   # how seldom a healthy group is to have an incident
#    every: 1m           # the length of a tick; left unset, the pace of most members
#    wait: 2m            # how long a tick waits for a silent member; left unset, a minute beyond its length
#    max_members: 1000

# Series that are combined into a new one, such as sum(requests_total){job=api}.
aggregates: []
#  - over: [pod]         # the labels that the new series lack
#    take: sum           # or mean, max
#    match: []           # selectors; without one, every series that has one of the labels
#    max_members: 10000  # every and wait are as for groups

# Books of positions, each with its profit and loss as a new series. docs/risk.md describes the file.
books: []
#  - file: book.csv      # from the folder in which Tailwatch is started
#    name:               # of that series; by default the file's, here book
#    currency:           # in which it is valued; by default the file's only one, or else USD
#    every:              # the length of a tick; by default the pace of the prices
#    wait:               # for a missing price; by default until a quarter of a tick after its end, and a minute
#    decimal:            # point or comma; with date_order and encoding, for what the file leaves open

# What exceeds a limit is rejected and counted; everything else keeps running.
limits:
  record_bytes: 4194304 # also the longest line of a file, and the largest request over HTTP
  json_depth: 64
  name_length: 1024     # characters in a series name
  future: 1d            # how far ahead of the clock a time may be
  series: 1000000       # on one instance

http:
  # The address of the page, the JSON API, /metrics and the health checks. 0.0.0.0 opens them to the network.
  host: 127.0.0.1
  # 0 takes any free port.
  port: 8080
  # If set, everything but /health/* asks for this token. Give every instance the same one, best as TAILWATCH_HTTP_TOKEN.
  token:
  # The HOST:PORT at which other instances reach this one, so that each page shows all series. By default, host and port above.
  advertise:
  # Whether Prometheus may send its samples to /api/v1/write: see docs/prometheus.md.
  remote_write: false
  # Whether OpenTelemetry may send to /v1/metrics and /v1/traces: see docs/opentelemetry.md.
  otlp: false

metrics:
  # How many series (each tail counts as one) get gauges of their own. Past that, the most alarming are kept.
  max_series: 1000

notify:
  # An alert about an observation older than this is history: it is on the topic, but is not sent.
  # Raise it for a feed that is always late, such as daily closes. 0s sends all.
  max_age: 1h
  # Where people reach the page, for links in Alertmanager.
  page_url:
  alertmanager:
    # Every instance of the cluster, such as http://alertmanager:9093.
    urls: []
    # The least time for which an alert stays active there. Keep it above Alertmanager's
    # group_wait and group_interval, or a short burst ends before anyone is told.
    hold: 1m
  webhook:
    # Each alert or incident record is posted here.
    url:
    # Such as Authorization: Bearer TOKEN.
    headers: {}

# To standard error. quiet: Tailwatch's warnings. warn: Kafka's too. info: Kafka's progress.
# debug: stack traces as well.
log: quiet
