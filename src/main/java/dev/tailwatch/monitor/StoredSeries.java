package dev.tailwatch.monitor;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.monitor.alert.RecentAlerts;
import dev.tailwatch.monitor.migration.Migration;
import dev.tailwatch.monitor.prepare.Intake;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.monitor.state.SeriesPages;
import dev.tailwatch.state.Section;
import java.util.List;
import java.util.Objects;

/**
 * What can be told of a stored series without opening its windows.
 *
 * @param holding whether values wait in the order buffer or in an open bar
 * @param behind whether observations came after the last published estimate
 * @param summaries none if the series has ended
 * @param dueMicros as {@link SeriesMonitor#dueMicros}
 * @param checkpointId the number with which it was saved
 */
public record StoredSeries(
    long savedAtMillis,
    boolean holding,
    boolean behind,
    List<SeriesSummary> summaries,
    long dueMicros,
    long checkpointId) {

  /**
   * Reads the root and two small pages a tail.
   *
   * @throws BadInputException if they are of an unknown format version
   * @throws DamagedStateException if they cannot be read
   */
  public static StoredSeries read(PageStore store) {
    SeriesPages.Reader pages = new SeriesPages().reader(Migration.ofSummary(store));
    RootPage root = pages.root(RootPage.class);
    Intake intake = new Intake();
    pages.read(null, root.intake(), intake);
    return new StoredSeries(
        root.savedAtMillis(),
        root.holding(),
        root.tails().stream().anyMatch(RootPage.TailPart::behind),
        root.tails().stream()
            .filter(part -> part.count() > 0 && (root.ending() == null || !root.ending().over()))
            .map(part -> intake.complete(summary(pages, part)))
            .toList(),
        root.dueMicros() == 0 ? Long.MAX_VALUE : root.dueMicros(),
        root.checkpointId());
  }

  private static SeriesSummary summary(SeriesPages.Reader pages, RootPage.TailPart part) {
    byte[] latest = pages.bytes(part.tail(), Section.ESTIMATE);
    byte[] firing = pages.bytes(part.tail(), Section.FIRING);
    try {
      return new SeriesSummary(
              RecordJson.read(Objects.requireNonNullElse(latest, new byte[0]), Estimate.class),
              RecentAlerts.parse(firing),
              part.count(),
              Micros.toInstant(part.lastMicros()))
          .armedIn(part.armedIn());
    } catch (IllegalArgumentException e) {
      throw new DamagedStateException("a stored estimate or alert cannot be read", e);
    }
  }
}
