# Spans and metrics by OTLP over HTTP, or from the OpenTelemetry Collector's Kafka exporter.
# deploy/opentelemetry/collector.yml is the Collector's side; docs/opentelemetry.md explains both.
#   bin/tailwatch run --config config/opentelemetry.yml
http:
  otlp: true

# Their filters and names also hold for what comes over HTTP.
inputs:
  # Each request's duration in ms, in series such as span.checkout.GET /cart.
  - topics: [otlp_spans]
    preset: otlp_spans
    filter: {name: "!GET /health*|GET /metrics"}
    # To watch each region on its own:
    # series: [service, name, resource.cloud.region]

  # Series such as http.server.request.duration.max{http.route=/cart,service.name=checkout}.
  - topics: [otlp_metrics]
    preset: otlp_metrics
    # The Collector sends all that it has. Name what is worth watching, or as here what is not.
    filter: {name: "!otel.*|otlp.*|otelcol_*|jvm.class.*"}
