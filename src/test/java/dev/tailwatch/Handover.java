package dev.tailwatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.StoredSeries;
import dev.tailwatch.monitor.prepare.Transform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Where an earlier release left off: the checkpoints that it had committed. No one replay gives
 * what must come of an upgrade, since the releases differ.
 *
 * <p>The values in its journal are taken from the file that was fed, so that today's reading of the
 * journal is checked and not relied on.
 */
final class Handover {
  private final Settings settings;
  private final Map<String, Recorder> stored;

  /** How many raw values of each series its checkpoint holds. */
  private final Map<String, Long> checkpointed = new HashMap<>();

  private long journalled;

  /** Reads from the broker, while no instance runs. */
  Handover(String bootstrap, Settings settings) {
    this.settings = settings;
    try (Changelog changelog = new Changelog(bootstrap)) {
      Map<String, Integer> consumed = changelog.consumed("tailwatch.observations");
      stored = Changelog.checkpoints(changelog.entries(Changelog.SERIES));
      consumed.forEach(
          (series, count) -> {
            long held = rawValuesIn(series);
            assertThat(held).as("values in the checkpoint of " + series).isLessThanOrEqualTo(count);
            checkpointed.put(series, held);
            journalled += count - held;
          });
    }
  }

  /** How many values the release had read beyond its checkpoints. */
  long journalled() {
    return journalled;
  }

  /** Each became an observation or was skipped, but for the first under a transform. */
  private long rawValuesIn(String series) {
    Recorder copy = new Recorder();
    copy.pages.putAll(stored.get(series).pages);
    SeriesMonitor monitor = open(series, copy);
    monitor.drain();
    SeriesSummary summary = monitor.summaries().get(0);
    return summary.seq()
        + summary.skipped().values().stream().mapToLong(count -> count).sum()
        + (settings.forSeries(series).transform() == Transform.NONE ? 0 : 1);
  }

  private SeriesMonitor open(String series, Recorder pages) {
    SeriesMonitor monitor = new SeriesMonitor(series, settings.forSeries(series), pages);
    monitor.load(pages);
    return monitor;
  }

  /**
   * The earlier release's replay up to its checkpoints; then what today's monitors say,
   * undisturbed, when they open those and get the rest of the file.
   */
  List<String> expected(List<String> earlierReplay, Path fed) throws IOException {
    Map<String, Long> lastSeq = new HashMap<>();
    Map<String, SeriesMonitor> monitors = new HashMap<>();
    stored.forEach(
        (series, pages) -> {
          lastSeq.put(series, StoredSeries.read(pages).summaries().get(0).seq());
          monitors.put(series, open(series, pages));
        });
    Map<String, Long> toSkip = new HashMap<>(checkpointed);
    try (Stream<String> rows = Files.lines(fed)) {
      rows.skip(1)
          .map(row -> row.split(",", -1))
          .filter(cells -> toSkip.merge(cells[0], -1L, Long::sum) < 0)
          .forEach(
              cells ->
                  monitors
                      .get(cells[0])
                      .observe(Micros.of(Instant.parse(cells[1])), Double.parseDouble(cells[2])));
    }
    List<String> lines = new ArrayList<>(earlierReplay);
    lines.removeIf(
        line ->
            RecordLines.parse(line).get("seq").asLong()
                > lastSeq.get(RecordLines.parse(line).get("series").asText()));
    for (Recorder said : stored.values()) {
      Stream.<Record>concat(said.estimates.stream(), said.alerts.stream())
          .forEach(record -> lines.add(new String(RecordJson.write(record), UTF_8)));
    }
    return lines;
  }
}
