package dev.tailwatch.ingest.record;

import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.RecordSink;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Reading;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Builds an input for a test, and renders what its decoder makes of a record, a line an event. */
public final class Feed {
  static final String RECORD_TIME = "2024-06-01T00:00:00Z";
  public static final long NOW = Instant.parse("2025-01-01T00:00:00Z").toEpochMilli();

  private Preset preset;
  private Format format;
  private String records;
  private List<String> series = List.of();
  private String prefix = "";
  private String separator = ".";
  private List<String> value = List.of();
  private String time;
  private EpochUnit unit = EpochUnit.AUTO;
  private Map<String, String> filter = Map.of();
  private RegistrySettings registry = RegistrySettings.DEFAULTS;
  private Limits limits = Limits.DEFAULTS;

  Feed preset(Preset preset) {
    this.preset = preset;
    return this;
  }

  Feed format(Format format) {
    this.format = format;
    return this;
  }

  Feed records(String path) {
    records = path;
    return this;
  }

  Feed series(String... paths) {
    series = List.of(paths);
    return this;
  }

  Feed prefix(String text) {
    prefix = text;
    return this;
  }

  Feed separator(String text) {
    separator = text;
    return this;
  }

  Feed value(String... paths) {
    value = List.of(paths);
    return this;
  }

  Feed time(String path) {
    time = path;
    return this;
  }

  Feed unit(EpochUnit unit) {
    this.unit = unit;
    return this;
  }

  Feed filter(String path, String wanted) {
    filter = Map.of(path, wanted);
    return this;
  }

  Feed avro(RegistrySettings settings) {
    registry = settings;
    return format(Format.AVRO);
  }

  Feed limits(Limits limits) {
    this.limits = limits;
    return this;
  }

  InputSettings settings() {
    return new InputSettings(
        List.of(), null, preset, format, records, series, prefix, separator, value, time, unit,
        filter, registry);
  }

  RecordDecoder decoder() {
    return RecordDecoder.of(settings(), limits, () -> false);
  }

  /** With the key "k". */
  List<String> decode(String record) {
    return decode("k", record);
  }

  List<String> decode(String key, String record) {
    return decode(decoder(), bytes(key), bytes(record));
  }

  static List<String> decode(RecordDecoder decoder, byte[] key, byte[] record) {
    List<String> events = new ArrayList<>();
    decoder.decode(
        key,
        record,
        Instant.parse(RECORD_TIME).toEpochMilli(),
        NOW,
        new RecordSink() {
          @Override
          public void observation(String series, long timeMicros, double value, Reading reading) {
            events.add(
                series
                    + " "
                    + Micros.toInstant(timeMicros)
                    + " "
                    + (reading.hasValue() ? value : reading.kind()));
          }

          @Override
          public void rejected(Reason reason, String detail) {
            events.add("rejected " + reason + ": " + detail);
          }

          @Override
          public void skipped(Reason reason) {
            events.add("skipped " + reason);
          }

          @Override
          public String topic() {
            return "the-topic";
          }
        });
    return events;
  }

  /** The events without the details of rejections. */
  static List<String> brief(List<String> events) {
    return events.stream()
        .map(e -> e.startsWith("rejected ") ? e.substring(0, e.indexOf(':')) : e)
        .toList();
  }

  /** Single quotes stand for double ones, which keeps JSON in tests readable. */
  static byte[] bytes(String text) {
    return text == null ? null : text.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
  }
}
