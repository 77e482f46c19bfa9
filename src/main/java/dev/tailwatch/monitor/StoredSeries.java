package dev.tailwatch.monitor;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.monitor.alert.RecentAlerts;
import dev.tailwatch.monitor.prepare.Intake;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.PageFormat;
import dev.tailwatch.monitor.state.PageInput;
import dev.tailwatch.monitor.state.PageStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What can be told of a stored series without opening its windows.
 *
 * @param holding whether values wait in the order buffer or in an open bar
 * @param behind whether observations came after the last published estimate
 * @param checkpointId the number with which it was saved
 */
public record StoredSeries(
    long savedAtMillis,
    boolean holding,
    boolean behind,
    List<SeriesSummary> summaries,
    long checkpointId) {

  /** Reads three small pages a tail; throws {@link BadInputException} on an unknown format. */
  public static StoredSeries read(PageStore pages) {
    try {
      RootPage root = RootPage.read(pages.get(PageStore.ROOT));
      List<SeriesSummary> summaries = new ArrayList<>();
      boolean behind = false;
      for (RootPage.TailPart part : root.tails()) {
        long count = part.extent().count();
        behind |= count > part.estimatedSeq();
        if (count > 0) {
          PageInput in = PageFormat.open(pages.get(PageFormat.Section.ESTIMATE.page(part.tail())));
          Estimate latest = RecordJson.read(PageFormat.readBlob(in), Estimate.class);
          summaries.add(
              new SeriesSummary(
                      latest,
                      RecentAlerts.storedFiring(pages, part.tail()),
                      count,
                      Micros.toInstant(part.lastMicros()))
                  .armedIn(part.armedIn()));
        }
      }
      Intake intake = new Intake();
      intake.load(PageFormat.open(root.stages()));
      summaries.replaceAll(intake::complete);
      return new StoredSeries(
          root.savedAtMillis(),
          root.holding(),
          behind,
          List.copyOf(summaries),
          root.checkpointId());
    } catch (IOException e) {
      throw new DamagedStateException(e.toString(), e);
    }
  }
}
