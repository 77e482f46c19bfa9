package dev.tailwatch.monitor.migration;

import static dev.tailwatch.monitor.migration.OldPages.SEASON;
import static dev.tailwatch.monitor.migration.OldPages.UNVERSIONED;

import dev.tailwatch.state.Section;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The season in format 2: 24 pages for the open cycle, 21 for closed ones, and one for the fit. */
final class OldSeason {
  static final String[] KINDS = {"NONE", "DAILY", "WEEKLY", "PERIODIC"};

  private static final int HOURS = 24;
  private static final int CYCLES = 21;
  private static final int CELLS = 288;

  private OldSeason() {}

  /** Returns the season's part of the root. */
  static Fields convert(OldInput in, OldPages pages) throws IOException {
    Fields part = in.fields().booleans(1).ints(2);
    Fields learner = in.fields().ints(1, 2).longs(3);
    if (in.readBoolean()) {
      learner.longs(4).doubles(5);
    }
    // The other hours still have the page of an earlier cycle.
    int filled = in.readInt();
    learner.with(6, openCycle(in));
    pages.ring(
        null,
        SEASON,
        0,
        HOURS,
        Section.OPEN_CYCLE,
        (page, hour) -> (filled & (1 << hour)) == 0 ? null : UNVERSIONED.of(page, hour));
    pages.ring(null, SEASON, HOURS, CYCLES, Section.CYCLES, UNVERSIONED);
    if (pages.whole() && learner.number(1).intValue() > 0) {
      OldInput fit = OldInput.open(pages.get(null, SEASON, HOURS + CYCLES));
      pages.out().write(null, Section.SEASON, fit(fit));
    }
    return part.with(3, pages.out().write(null, learner));
  }

  private static Fields openCycle(OldInput in) throws IOException {
    Fields open = in.fields().shorts(1).bytes(2).ints(3).floats(4).doubles(5);
    double[] samples = in.table(in.readByte(), () -> in.fields().doubles(1)).doubles(1);
    open.with(6, samples.length).with(7, samples);
    return samples.length == 0 ? open : open.with(8, samples[samples.length - 1]);
  }

  /** Each weekday has its profile, or the number of the earlier day that shares it. */
  private static Fields fit(OldInput in) throws IOException {
    Fields fit = in.fields().oneOf(1, KINDS).bytes(5).longs(6).booleans(7);
    fit.with(4, in.fields().doubles(1, 2, 3));
    List<Fields> profiles = new ArrayList<>();
    byte[] ofWeekday = new byte[in.available() > 0 ? 7 : 0];
    for (int weekday = 0; weekday < ofWeekday.length; weekday++) {
      int first = in.readByte();
      ofWeekday[weekday] = first == weekday ? (byte) profiles.size() : ofWeekday[first];
      if (first == weekday) {
        OldInput.Table cells = in.table(CELLS, () -> in.fields().floats(1, 2));
        profiles.add(in.fields().with(1, cells.floats(1)).with(2, cells.floats(2)).doubles(3, 4));
      }
    }
    return fit.with(2, profiles).with(3, ofWeekday);
  }
}
