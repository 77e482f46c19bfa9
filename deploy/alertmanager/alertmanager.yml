# Alerts show at http://localhost:9093. To be told of them, give the receivers an integration.
route:
  receiver: chat
  # One change can raise several kinds of alert on a series; they make one notification.
  # An incident has a group in place of a series, and each group is told of apart.
  group_by: [series, tail, group]
  # Keep both below Tailwatch's notify.alertmanager.hold, 1m, or a short alert can end before
  # Alertmanager looks at its group, and then it pages nobody.
  group_wait: 10s
  group_interval: 30s
  routes:
    # Alerts carry their series' labels, and incidents their group's, so a team can have a route of its own:
    # - matchers: ['team="payments"', 'severity="critical"']
    #   receiver: payments-pager
    - matchers: ['alertname="TailwatchSeriesStale"']
      group_by: [alertname]
      group_interval: 5m
    - matchers: ['severity="critical"']
      receiver: pager
    - matchers: ['severity="info"']
      receiver: nobody

receivers:
  - name: pager
    # pagerduty_configs: [{routing_key_file: /etc/alertmanager/pagerduty-key}]
  - name: chat
    # slack_configs: [{api_url_file: /etc/alertmanager/slack-url, channel: "#alerts"}]
  - name: nobody

inhibit_rules:
  # Every series looks stale to a monitor that is behind.
  - source_matchers: ['alertname=~"TailwatchLagging|TailwatchNotReady"']
    target_matchers: ['alertname="TailwatchSeriesStale"']
    equal: [job]
