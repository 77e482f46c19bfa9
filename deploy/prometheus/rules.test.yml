# promtool test rules deploy/prometheus/rules.test.yml
rule_files: [tail.rules.yml, monitor.rules.yml]
evaluation_interval: 1m

tests:
  - name: each kind of tail alert fires with the gauge's labels, and ends with it
    interval: 1m
    input_series:
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="btc", tail="lower", kind="tail_heaviness", direction="up", severity="critical"}
        values: 1 1 stale
      - series: tailwatch_alert_firing{job="tailwatch", instance="b", series="btc", tail="lower", kind="tail_heaviness", direction="up", severity="critical"}
        values: _ 1 1 stale
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="api", tail="upper", kind="clustering", direction="down", severity="info"}
        values: "1"
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="api", tail="upper", kind="tail_level", direction="up", severity="warning"}
        values: "1"
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="api", tail="upper", kind="extreme_event", direction="up", severity="warning"}
        values: "1"
      - series: tailwatch_notifications_total{job="tailwatch", instance="a", receiver="webhook", outcome="delivered"}
        values: 0x5
    alert_rule_test:
      - eval_time: 1m
        alertname: TailwatchTailHeaviness
        exp_alerts:
          - exp_labels: {job: tailwatch, series: btc, tail: lower, kind: tail_heaviness, direction: up, severity: critical}
            exp_annotations: {summary: The lower tail of btc became heavier.}
      - {eval_time: 4m, alertname: TailwatchTailHeaviness, exp_alerts: []}
      - eval_time: 1m
        alertname: TailwatchClustering
        exp_alerts:
          - exp_labels: {job: tailwatch, series: api, tail: upper, kind: clustering, direction: down, severity: info}
            exp_annotations: {summary: The extremes of api now come in shorter bursts.}
      - eval_time: 1m
        alertname: TailwatchTailLevel
        exp_alerts:
          - exp_labels: {job: tailwatch, series: api, tail: upper, kind: tail_level, direction: up, severity: warning}
            exp_annotations: {summary: The upper tail of api moved further out.}
      - eval_time: 1m
        alertname: TailwatchExtremeEvent
        exp_alerts:
          - exp_labels: {job: tailwatch, series: api, tail: upper, kind: extreme_event, direction: up, severity: warning}
            exp_annotations: {summary: api passed its return level.}

  - name: an incident pages once, and its members do not
    interval: 1m
    input_series:
      - series: tailwatch_incident_firing{job="tailwatch", instance="a", group="{host=a}", severity="warning"}
        values: 1x5
      - series: tailwatch_incident_firing{job="tailwatch", instance="b", group="{host=a}", severity="warning"}
        values: 1x5
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="cpu{host=a}", tail="upper", kind="extreme_event", direction="up", severity="warning"}
        values: 1x5
      - series: tailwatch_series_grouped{job="tailwatch", instance="a", series="cpu{host=a}"}
        values: 1x5
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="up{host=a}", tail="upper", kind="extreme_event", direction="up", severity="warning"}
        values: 1x5
    alert_rule_test:
      - eval_time: 1m
        alertname: TailwatchIncident
        exp_alerts:
          - exp_labels: {job: tailwatch, group: "{host=a}", severity: warning}
            exp_annotations: {summary: "{host=a} has an incident. The page names the series that moved most."}
      - eval_time: 1m
        alertname: TailwatchExtremeEvent
        exp_alerts:
          - exp_labels: {job: tailwatch, series: "up{host=a}", tail: upper, kind: extreme_event, direction: up, severity: warning}
            exp_annotations: {summary: "up{host=a} passed its return level."}

  - name: a silent series alerts
    interval: 1m
    input_series:
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="api", tail="upper", kind="no_data", direction="up", severity="warning"}
        values: 1x5
    alert_rule_test:
      - eval_time: 1m
        alertname: TailwatchNoData
        exp_alerts:
          - exp_labels: {job: tailwatch, series: api, tail: upper, kind: no_data, direction: up, severity: warning}
            exp_annotations: {summary: api has fallen silent.}

  - name: each limit on risk alerts
    interval: 1m
    input_series:
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="book", tail="lower", kind="value_at_risk", direction="up", severity="warning"}
        values: 1x5
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="book", tail="lower", kind="expected_shortfall", direction="up", severity="warning"}
        values: 1x5
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="book", tail="lower", kind="loss", direction="up", severity="warning"}
        values: 1x5
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="book", tail="lower", kind="breach", direction="up", severity="warning"}
        values: 1x5
    alert_rule_test:
      - eval_time: 1m
        alertname: TailwatchValueAtRisk
        exp_alerts:
          - exp_labels: {job: tailwatch, series: book, tail: lower, kind: value_at_risk, direction: up, severity: warning}
            exp_annotations: {summary: The value at risk of book is over its limit.}
      - eval_time: 1m
        alertname: TailwatchExpectedShortfall
        exp_alerts:
          - exp_labels: {job: tailwatch, series: book, tail: lower, kind: expected_shortfall, direction: up, severity: warning}
            exp_annotations: {summary: The expected shortfall of book is over its limit.}
      - eval_time: 1m
        alertname: TailwatchLoss
        exp_alerts:
          - exp_labels: {job: tailwatch, series: book, tail: lower, kind: loss, direction: up, severity: warning}
            exp_annotations: {summary: The last loss of book was over its limit.}
      - eval_time: 1m
        alertname: TailwatchBreach
        exp_alerts:
          - exp_labels: {job: tailwatch, series: book, tail: lower, kind: breach, direction: up, severity: warning}
            exp_annotations: {summary: book passed the level that was forecast for it.}

  - name: tail rules are silent where Tailwatch delivers to Alertmanager itself
    interval: 1m
    input_series:
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="btc", tail="lower", kind="tail_heaviness", direction="up", severity="critical"}
        values: 1x5
      - series: tailwatch_incident_firing{job="tailwatch", instance="a", group="{host=a}", severity="warning"}
        values: 1x5
      - series: tailwatch_ungrouped_alerts_total{job="tailwatch", instance="a", kind="extreme_event"}
        values: 0+1x5
      - series: tailwatch_notifications_total{job="tailwatch", instance="a", receiver="alertmanager", outcome="delivered"}
        values: 0x5
    alert_rule_test:
      - {eval_time: 3m, alertname: TailwatchTailHeaviness, exp_alerts: []}
      - {eval_time: 3m, alertname: TailwatchIncident, exp_alerts: []}
      - {eval_time: 3m, alertname: TailwatchBriefExtremeEvent, exp_alerts: []}

  - name: an extreme event that no scrape saw is reported, one that was seen is not reported again
    interval: 30s
    input_series:
      - series: tailwatch_ungrouped_alerts_total{job="tailwatch", instance="a", kind="extreme_event"}
        values: 0x3 1x15 2x10
      - series: tailwatch_alert_firing{job="tailwatch", instance="a", series="api", tail="upper", kind="extreme_event", direction="up", severity="warning"}
        values: _x20 1 stale
    alert_rule_test:
      - eval_time: 3m
        alertname: TailwatchBriefExtremeEvent
        exp_alerts:
          - exp_labels: {job: tailwatch, severity: warning}
            exp_annotations: {summary: A series passed its return level between two scrapes. The alerts topic names it.}
      - {eval_time: 11m, alertname: TailwatchBriefExtremeEvent, exp_alerts: []}

  - name: one instance down is a warning, all of them an outage
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 0x20}
      - {series: 'up{job="tailwatch", instance="b"}', values: 1x9 0x10}
    alert_rule_test:
      - {eval_time: 8m, alertname: TailwatchDown, exp_alerts: []}
      - eval_time: 8m
        alertname: TailwatchInstanceDown
        exp_alerts:
          - exp_labels: {job: tailwatch, instance: a, severity: warning}
            exp_annotations: {summary: a does not answer. The other instances take over its series.}
      - {eval_time: 11m, alertname: TailwatchDown, exp_alerts: []}
      - {eval_time: 18m, alertname: TailwatchInstanceDown, exp_alerts: []}
      - eval_time: 13m
        alertname: TailwatchDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No Tailwatch instance answers, so no series is being watched."}

  - name: a short restore passes, a long one does not
    interval: 1m
    input_series:
      - {series: 'tailwatch_ready{job="tailwatch", instance="a"}', values: 0x4 1x10}
      - {series: 'tailwatch_ready{job="tailwatch", instance="b"}', values: 0x15}
    alert_rule_test:
      - {eval_time: 4m, alertname: TailwatchNotReady, exp_alerts: []}
      - eval_time: 12m
        alertname: TailwatchNotReady
        exp_alerts:
          - exp_labels: {job: tailwatch, instance: b, severity: critical}
            exp_annotations: {summary: b has processed nothing for 10 minutes. Its /health/ready says why.}

  - name: lag is judged against the rate of work
    interval: 1m
    input_series:
      - {series: 'tailwatch_consumer_lag_records{job="busy"}', values: 50000x20}
      - {series: 'tailwatch_records_total{job="busy"}', values: 0+600000x20}
      - {series: 'tailwatch_consumer_lag_records{job="idle"}', values: 2x20}
      - {series: 'tailwatch_records_total{job="idle"}', values: 0x20}
      - {series: 'tailwatch_consumer_lag_records{job="slow"}', values: 50000x20}
      - {series: 'tailwatch_records_total{job="slow"}', values: 0+6000x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: TailwatchLagging
        exp_alerts:
          - exp_labels: {job: slow, severity: warning}
            exp_annotations: {summary: "Tailwatch is 50k records behind its input, so alerts come late."}

  - name: a stray bad record passes, a bad feed does not
    interval: 1m
    input_series:
      - {series: 'tailwatch_records_total{job="fine"}', values: 0+6000x20}
      - {series: 'tailwatch_rejected_records_total{job="fine", reason="malformed"}', values: 0+6x20}
      - {series: 'tailwatch_records_total{job="broken"}', values: 0+6000x20}
      - {series: 'tailwatch_rejected_records_total{job="broken", reason="malformed"}', values: 0+1500x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: TailwatchRejecting
        exp_alerts:
          - exp_labels: {job: broken, severity: warning}
            exp_annotations: {summary: Tailwatch rejects 25% of its input. The rejected topic has each record and its reason.}

  - name: series that are set aside are counted over all instances
    interval: 1m
    input_series:
      - {series: 'tailwatch_set_aside_series{job="tailwatch", instance="a"}', values: 0x4 1x5}
      - {series: 'tailwatch_set_aside_series{job="tailwatch", instance="b"}', values: 0x4 2x5}
    alert_rule_test:
      - {eval_time: 4m, alertname: TailwatchSeriesSetAside, exp_alerts: []}
      - eval_time: 7m
        alertname: TailwatchSeriesSetAside
        exp_alerts:
          - exp_labels: {job: tailwatch, severity: warning}
            exp_annotations: {summary: "Tailwatch has set 3 series aside, and does not watch them. Its log names each, with the cause."}

  - name: one retry passes, a receiver that stays down does not
    interval: 1m
    input_series:
      - {series: 'tailwatch_notifications_total{job="tailwatch", receiver="alertmanager", outcome="retried"}', values: 0x5 1x15}
      - {series: 'tailwatch_notifications_total{job="tailwatch", receiver="alertmanager", outcome="delivered"}', values: 0+9x20}
      - {series: 'tailwatch_notifications_total{job="tailwatch", receiver="webhook", outcome="retried"}', values: 0+2x20}
    alert_rule_test:
      - eval_time: 17m
        alertname: TailwatchDeliveryFailing
        exp_alerts:
          - exp_labels: {job: tailwatch, receiver: webhook, severity: critical}
            exp_annotations: {summary: Tailwatch cannot deliver its alerts to webhook.}

  - name: a series that fell silent is reported once for both its tails
    interval: 1m
    input_series:
      - {series: 'tailwatch_last_observation_age_seconds{job="tailwatch", series="btc", tail="upper"}', values: 0+60x30}
      - {series: 'tailwatch_last_observation_age_seconds{job="tailwatch", series="btc", tail="lower"}', values: 0+60x30}
      - {series: 'tailwatch_last_observation_age_seconds{job="tailwatch", series="api", tail="upper"}', values: 3x30}
    alert_rule_test:
      - {eval_time: 18m, alertname: TailwatchSeriesStale, exp_alerts: []}
      - eval_time: 25m
        alertname: TailwatchSeriesStale
        exp_alerts:
          - exp_labels: {job: tailwatch, series: btc, severity: warning}
            exp_annotations: {summary: The newest observation of btc is 25m 0s old.}
