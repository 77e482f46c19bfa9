package dev.tailwatch.ingest.record;

import dev.tailwatch.ingest.mapping.Mapping.Defaults;
import dev.tailwatch.ingest.otlp.MetricReader;
import dev.tailwatch.ingest.otlp.SpanReader;
import java.util.function.Function;

/** How a record's value is encoded. A constant here is all the registration that a format needs. */
@SuppressWarnings("ImmutableEnumChecker") // The fields are immutable, but not annotated as such.
public enum Format {
  JSON(JsonFormat::new, Defaults.namedBy("$key")),
  NUMBER(context -> new BareNumberFormat(), Defaults.namedBy("$key")),
  LINE_PROTOCOL(context -> new LineProtocolFormat(), Defaults.influx(null)),
  CONNECT_JSON(ConnectJsonFormat::new, Defaults.namedBy("$key.*")),
  AVRO(AvroFormat::new, Defaults.namedBy("$key")),
  OTLP_SPANS(OtlpSpansFormat::new, SpanReader.DEFAULTS),
  OTLP_METRICS(
      context -> new MetricReader(context.limits(), context.input().series())::read,
      MetricReader.DEFAULTS);

  private final Function<FormatReader.Context, FormatReader> readers;
  private final Defaults defaults;

  Format(Function<FormatReader.Context, FormatReader> readers, Defaults defaults) {
    this.readers = readers;
    this.defaults = defaults;
  }

  FormatReader reader(FormatReader.Context context) {
    return readers.apply(context);
  }

  Defaults defaults() {
    return defaults;
  }
}
