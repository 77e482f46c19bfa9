package dev.tailwatch.ingest.file;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.record.Feed;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** What reading a file in a test gave. Flags are written as on the command line. */
record FileResult(List<Observation> observations, FileSummary summary) {
  static FileResult of(String text, String... flags) {
    return of(text.getBytes(StandardCharsets.UTF_8), flags);
  }

  static FileResult of(byte[] bytes, String... flags) {
    return of(ObservationFile.piped(new ByteArrayInputStream(bytes)), Limits.DEFAULTS, flags);
  }

  static FileResult of(ObservationFile file, Limits limits, String... flags) {
    List<Observation> observations = new ArrayList<>();
    FileSummary summary = file.read(hints(flags), limits, Feed.NOW, observations::add);
    return new FileResult(observations, summary);
  }

  /** Each observation as "series time value", with midnight left out. */
  List<String> rows() {
    return observations.stream()
        .map(
            o ->
                o.series()
                    + " "
                    + Micros.toInstant(o.timeMicros()).toString().replace("T00:00:00Z", "")
                    + " "
                    + o.value())
        .toList();
  }

  List<Double> values() {
    return observations.stream().map(Observation::value).toList();
  }

  List<String> names() {
    return observations.stream().map(Observation::series).distinct().toList();
  }

  String notes() {
    return String.join("\n", summary.notes());
  }

  static FileHints hints(String... flags) {
    Map<String, String> given = new HashMap<>();
    for (int i = 0; i < flags.length; i += 2) {
      given.put(flags[i], flags[i + 1]);
    }
    return new FileHints(
        given.get("--value"),
        given.get("--time"),
        given.get("--series"),
        parse(given.get("--decimal"), FileHints.DecimalMark::valueOf),
        parse(given.get("--date-order"), FileHints.DateOrder::valueOf),
        parse(given.get("--time-unit"), FileHints.NumericTime::valueOf),
        parse(given.get("--order"), FileHints.RowOrder::valueOf),
        parse(given.get("--delimiter"), text -> text.charAt(0)),
        parse(given.get("--encoding"), Charset::forName),
        given.get("--separator"),
        Set.of());
  }

  private static <T> T parse(String text, Function<String, T> parser) {
    return text == null ? null : parser.apply(text.toUpperCase(Locale.ROOT));
  }
}
