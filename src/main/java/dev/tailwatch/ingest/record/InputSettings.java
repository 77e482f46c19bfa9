package dev.tailwatch.ingest.record;

import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.mapping.Mapping;
import dev.tailwatch.ingest.otlp.SpanReader;
import dev.tailwatch.text.NamePattern;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One input: its topics, and how their records become observations. What is null or empty here
 * comes from the preset, or failing that from the format.
 *
 * @param topics with no topics and no pattern, the input is the default observations topic
 * @param pattern a regular expression over topic names, in place of {@code topics}
 * @param records the path to the array or wrapped object that holds the messages
 * @param series the paths whose values make up the series name
 * @param prefix put before every series name
 * @param separator what joins the parts of a series name
 * @param value the paths to the values; {@code *} as the last step takes every number there
 * @param time the path to the time, or {@code $timestamp} for the record's own
 * @param filter for each path, the texts that a message must have there, such as {@code a|b*}
 */
public record InputSettings(
    List<String> topics,
    @Nullable String pattern,
    @Nullable Preset preset,
    @Nullable Format format,
    @Nullable String records,
    List<String> series,
    String prefix,
    String separator,
    List<String> value,
    @Nullable String time,
    EpochUnit timeUnit,
    Map<String, String> filter,
    RegistrySettings registry) {

  /** The series is the key; the value is a bare number or {@code {"time": …, "value": …}}. */
  public static final InputSettings DEFAULTS = of(null);

  public InputSettings {
    topics = List.copyOf(topics);
    series = List.copyOf(series);
    value = List.copyOf(value);
    filter = Map.copyOf(filter);
    checkTopics(topics, pattern);
    if (separator.isEmpty()) {
      throw new IllegalArgumentException("separator must not be empty");
    }
    // Refuses unusable paths now, and not at the first record.
    Mapping.of(defaults(preset, format), records, series, value, time, filter);
    Format resolved = resolve(preset, format);
    if (resolved == Format.AVRO && registry.url() == null) {
      throw new IllegalArgumentException("registry.url is needed for the format avro");
    }
    if (resolved != Format.AVRO && registry.url() != null) {
      throw new IllegalArgumentException("registry is used by the format avro only: set format");
    }
    if (resolved == Format.NUMBER && (!value.isEmpty() || records != null)) {
      throw new IllegalArgumentException(
          "format number has no fields: leave out value and records");
    }
  }

  /** With nothing set but a format. */
  public static InputSettings of(@Nullable Format format) {
    return new InputSettings(
        List.of(),
        null,
        null,
        format,
        null,
        List.of(),
        "",
        ".",
        List.of(),
        null,
        EpochUnit.AUTO,
        Map.of(),
        RegistrySettings.DEFAULTS);
  }

  /** Whether every observation's series is the record's key, so that no re-keying is needed. */
  public boolean seriesIsKey() {
    return resolvedPrefix().isEmpty() && mapping().namedByKeyAlone();
  }

  /** The prefix that was given, or else the format's. */
  public String resolvedPrefix() {
    return prefix.isEmpty() && resolvedFormat() == Format.OTLP_SPANS ? SpanReader.PREFIX : prefix;
  }

  /** The grace that the series with this input's prefix get, unless the settings give one. */
  public Duration usualGrace() {
    return resolvedFormat() == Format.OTLP_SPANS ? SpanReader.GRACE : Duration.ZERO;
  }

  /**
   * For spans, the pattern that reads labels from their series' names, as {@code
   * span.{service.name}.{span.name}}. The service's label is the one that its metrics have.
   */
  public Optional<NamePattern> namePattern() {
    if (resolvedFormat() != Format.OTLP_SPANS) {
      return Optional.empty();
    }
    String words =
        mapping().wordPaths().stream()
            .map(path -> path.equals("service") ? "{service.name}" : "{span." + path + "}")
            .collect(Collectors.joining(separator));
    try {
      return Optional.of(NamePattern.parse(resolvedPrefix() + words));
    } catch (IllegalArgumentException noWordsOrNoPattern) {
      return Optional.empty();
    }
  }

  /** Whether the default record gives an observation of the series that its key names. */
  public boolean readsDefaultRecord() {
    return resolvedFormat() == Format.JSON && mapping().takesDefaultRecord();
  }

  Mapping mapping() {
    return Mapping.of(defaults(preset, format), records, series, value, time, filter);
  }

  /** The format that was given, or else the preset's, or else JSON. */
  public Format resolvedFormat() {
    return resolve(preset, format);
  }

  private static Format resolve(@Nullable Preset preset, @Nullable Format format) {
    if (format != null) {
      return format;
    }
    return preset == null ? Format.JSON : preset.format();
  }

  private static Mapping.Defaults defaults(@Nullable Preset preset, @Nullable Format format) {
    return preset == null ? resolve(null, format).defaults() : preset.defaults();
  }

  private static void checkTopics(List<String> topics, @Nullable String pattern) {
    for (String topic : topics) {
      if (!topic.matches("[A-Za-z0-9._-]{1,249}")) {
        throw new IllegalArgumentException(
            "topics holds \""
                + topic
                + "\", which is not a topic name; for a regular expression, use pattern");
      }
    }
    if (pattern == null) {
      return;
    }
    if (!topics.isEmpty()) {
      throw new IllegalArgumentException("pattern cannot be given with topics: choose one");
    }
    try {
      Pattern.compile(pattern);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          "pattern is not a regular expression: " + e.getDescription(), e);
    }
  }
}
