# An OpenTelemetry Collector that passes spans and metrics to Tailwatch through Kafka.
#   otelcol-contrib --config deploy/opentelemetry/collector.yml
# To do without Kafka, see "Over HTTP" in docs/opentelemetry.md.
# To keep the backend that you have, add `kafka` to the exporters of your own pipelines.
receivers:
  otlp:
    protocols:
      grpc:
        endpoint: 127.0.0.1:4317
      http:
        endpoint: 127.0.0.1:4318

exporters:
  kafka:
    brokers: [127.0.0.1:9092]
    traces:
      topic: otlp_spans
      encoding: otlp_proto
    metrics:
      topic: otlp_metrics
      encoding: otlp_proto
    producer:
      compression: lz4
    # The exporter writes a batch as one record, and drops one of over 1,000,000 bytes before
    # compression. So batches are cut by their size in otlp_proto, and not by a count of spans.
    sending_queue:
      sizer: bytes
      queue_size: 100000000
      batch:
        flush_timeout: 200ms
        min_size: 400000
        max_size: 900000

service:
  pipelines:
    traces:
      receivers: [otlp]
      exporters: [kafka]
    metrics:
      receivers: [otlp]
      exporters: [kafka]
