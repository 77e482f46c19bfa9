# A Prometheus that sends some of its series to Tailwatch. Copy the part `remote_write` into yours.
#   prometheus --config.file deploy/prometheus/remote-write.yml
global:
  scrape_interval: 15s

scrape_configs:
  - job_name: prometheus
    static_configs:
      - targets: [localhost:9090]

remote_write:
  - url: http://127.0.0.1:8080/api/v1/write
    # From Prometheus 3 on, this sends each sample with its type:
    # protobuf_message: io.prometheus.write.v2.Request
    send_native_histograms: true
    # Without this, every series that Prometheus has is sent, and each takes memory in Tailwatch.
    write_relabel_configs:
      - source_labels: [__name__]
        regex: scrape_duration_seconds|probe_duration_seconds|job:.*
        action: keep
    # If Tailwatch has an http.token:
    # authorization:
    #   credentials_file: /etc/prometheus/tailwatch-token
