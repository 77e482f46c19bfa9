# Tail alerts, for those who route everything through Prometheus. Where Tailwatch delivers to
# Alertmanager itself (notify.alertmanager.urls), these rules stay silent: one change, one page.
# Tailwatch has already weighed the evidence, so no rule waits. Severity comes from the gauge.
groups:
  - name: tailwatch-tails
    rules:
      # Without the instance label, so that an alert goes on when its partition moves.
      # The members of a group page through its incident.
      - record: series:tailwatch_alert_undelivered:max
        expr: |
          max by (job, series, tail, kind, direction, severity) (tailwatch_alert_firing)
            unless on (job, series) tailwatch_series_grouped
            unless on (job) tailwatch_notifications_total{receiver=~"alertmanager.*"}

      - alert: TailwatchIncident
        expr: |
          max by (job, group, severity) (tailwatch_incident_firing)
            unless on (job) tailwatch_notifications_total{receiver=~"alertmanager.*"}
        annotations:
          summary: "{{ $labels.group }} has an incident. The page names the series that moved most."

      - alert: TailwatchTailHeaviness
        expr: series:tailwatch_alert_undelivered:max{kind="tail_heaviness"}
        annotations:
          summary: 'The {{ $labels.tail }} tail of {{ $labels.series }} became {{ if eq $labels.direction "up" }}heavier{{ else }}lighter{{ end }}.'

      - alert: TailwatchClustering
        expr: series:tailwatch_alert_undelivered:max{kind="clustering"}
        annotations:
          summary: 'The extremes of {{ $labels.series }} now come in {{ if eq $labels.direction "up" }}longer{{ else }}shorter{{ end }} bursts.'

      - alert: TailwatchTailLevel
        expr: series:tailwatch_alert_undelivered:max{kind="tail_level"}
        annotations:
          summary: 'The {{ $labels.tail }} tail of {{ $labels.series }} moved {{ if eq $labels.direction "up" }}further out{{ else }}further in{{ end }}.'

      - alert: TailwatchExtremeEvent
        expr: series:tailwatch_alert_undelivered:max{kind="extreme_event"}
        annotations:
          summary: "{{ $labels.series }} passed its return level."

      - alert: TailwatchNoData
        expr: series:tailwatch_alert_undelivered:max{kind="no_data"}
        annotations:
          summary: "{{ $labels.series }} has fallen silent."

      - alert: TailwatchValueAtRisk
        expr: series:tailwatch_alert_undelivered:max{kind="value_at_risk"}
        annotations:
          summary: "The value at risk of {{ $labels.series }} is over its limit."

      - alert: TailwatchExpectedShortfall
        expr: series:tailwatch_alert_undelivered:max{kind="expected_shortfall"}
        annotations:
          summary: "The expected shortfall of {{ $labels.series }} is over its limit."

      - alert: TailwatchLoss
        expr: series:tailwatch_alert_undelivered:max{kind="loss"}
        annotations:
          summary: "The last loss of {{ $labels.series }} was over its limit."

      - alert: TailwatchBreach
        expr: series:tailwatch_alert_undelivered:max{kind="breach"}
        annotations:
          summary: "{{ $labels.series }} passed the level that was forecast for it."

      # A burst may begin and end between two scrapes. Only the counter sees that, without the series.
      - alert: TailwatchBriefExtremeEvent
        expr: |
          sum by (job) (increase(tailwatch_ungrouped_alerts_total{kind="extreme_event"}[2m])) > 0
            unless on (job) max_over_time(series:tailwatch_alert_undelivered:max{kind="extreme_event"}[3m])
            unless on (job) tailwatch_notifications_total{receiver=~"alertmanager.*"}
        labels:
          severity: warning
        annotations:
          summary: A series passed its return level between two scrapes. The alerts topic names it.
