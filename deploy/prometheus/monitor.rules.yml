# Whether the monitor itself works. A monitor that has stopped raises no tail alert.
groups:
  - name: tailwatch-monitor
    rules:
      - alert: TailwatchDown
        expr: absent(up{job="tailwatch"} == 1)
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: No Tailwatch instance answers, so no series is being watched.

      - alert: TailwatchInstanceDown
        expr: up{job="tailwatch"} == 0 and on (job) up == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} does not answer. The other instances take over its series."

      - alert: TailwatchNotReady
        expr: tailwatch_ready == 0
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} has processed nothing for 10 minutes. Its /health/ready says why."

      # The backlog is over a minute's work. The floor keeps a trickle from counting as a backlog.
      - alert: TailwatchLagging
        expr: |
          sum by (job) (tailwatch_consumer_lag_records) > 1000
            and sum by (job) (tailwatch_consumer_lag_records) > 60 * sum by (job) (rate(tailwatch_records_total[5m]))
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "Tailwatch is {{ $value | humanize }} records behind its input, so alerts come late."

      - alert: TailwatchRejecting
        expr: |
          sum by (job) (rate(tailwatch_rejected_records_total[5m]))
            / sum by (job) (rate(tailwatch_records_total[5m])) > 0.01
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "Tailwatch rejects {{ $value | humanizePercentage }} of its input. The rejected topic has each record and its reason."

      - alert: TailwatchSeriesSetAside
        expr: sum by (job) (tailwatch_set_aside_series) > 0
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "Tailwatch has set {{ $value }} series aside, and does not watch them. Its log names each, with the cause."

      - alert: TailwatchDeliveryFailing
        expr: sum by (job, receiver) (increase(tailwatch_notifications_total{outcome=~"retried|refused"}[5m])) > 0
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: "Tailwatch cannot deliver its alerts to {{ $labels.receiver }}."

      # 15 minutes suits telemetry. Raise it, or match on the series, for markets that close.
      # A series whose source has marked its end loses this gauge after end_after, and so never fires.
      - alert: TailwatchSeriesStale
        expr: min by (job, series) (tailwatch_last_observation_age_seconds) > 15 * 60
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "The newest observation of {{ $labels.series }} is {{ $value | humanizeDuration }} old."
