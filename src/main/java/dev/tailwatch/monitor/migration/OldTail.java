package dev.tailwatch.monitor.migration;

import static dev.tailwatch.monitor.migration.OldPages.UNVERSIONED;

import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Section;
import java.io.IOException;
import java.util.Map;

/** One tail in formats 1 and 2: its window, estimates and forecasts. */
final class OldTail {
  private static final int HISTORY_PAGES = 13;
  private static final int MARGIN_PAGES = 5;
  private static final int MOST_CHUNKS = 1 << 20;

  /** A volatility filter has started after so many values. */
  private static final int STARTED = 31;

  private static final Map<Character, String> FORMS =
      Map.of('S', "STRAIGHT", 'F', "FLOORED", 'C', "CURVED");

  private final Tail tail;
  private final OldPages pages;

  private OldTail(Tail tail, OldPages pages) {
    this.tail = tail;
    this.pages = pages;
  }

  /** Reads a tail's part of the root, converts its pages, and returns its new part. */
  static Fields convert(OldInput root, OldPages pages) throws IOException {
    String name = root.readUTF();
    for (Tail tail : Tail.values()) {
      if (tail.name().equals(name)) {
        return new OldTail(tail, pages).tailPart(root);
      }
    }
    throw new IOException("it has an unknown tail");
  }

  private Fields tailPart(OldInput in) throws IOException {
    Fields window = in.fields().longs(1, 2, 3).ints(4);
    long count = window.number(1).longValue();
    Fields part = in.fields().with(1, tail).with(2, count).longs(3);
    long estimatedSeq = in.readLong();
    Fields monitor = in.fields().with(1, window).with(6, in.fields().longs(1));
    part.with(4, count > estimatedSeq).with(5, in.version >= 2 ? in.readUnsignedByte() : 0);
    monitor.with(4, new OldAlerts(tail, pages, count).tailAlerts(OldInput.open(in.blob())));
    monitor.with(5, in.fields()).with(7, estimatedSeq);

    int slots = Math.min(MOST_CHUNKS, window.number(4).intValue());
    pages.ring(tail, OldPages.CHUNK, 0, slots, Section.WINDOW, OldPacking::chunk);
    pages.ring(tail, OldPages.HISTORY, 0, HISTORY_PAGES, Section.HISTORY, OldPacking::history);
    records(OldPages.FIRING, Section.FIRING);
    records(OldPages.RECENT_ALERTS, Section.RECENT_ALERTS);
    if (count > 0) {
      estimate(OldInput.open(pages.get(tail, OldPages.ESTIMATE, 0)));
    }
    byte[] baseline = pages.get(tail, OldPages.BASELINE, 0);
    if (baseline != null) {
      monitor.with(2, adjustedWindow(OldInput.open(baseline)));
    }
    byte[] forecasts = pages.whole() ? pages.get(tail, OldPages.FORECAST, 0) : null;
    if (forecasts != null) {
      monitor.with(3, tailForecasts(OldInput.open(forecasts)).with(6, count).with(7, count));
    }
    return part.with(6, pages.out().write(tail, monitor));
  }

  private void records(int kind, Section to) throws IOException {
    byte[] page = pages.get(tail, kind, 0);
    if (page != null) {
      pages.out().write(tail, to, OldPacking.alerts(page, to == Section.RECENT_ALERTS));
    }
  }

  private void estimate(OldInput in) throws IOException {
    pages.out().write(tail, Section.ESTIMATE, in.blob());
    Fields estimator = in.fields().with(1, slidingExtremes(in));
    if (in.version >= 2 && estimator.bytes(2).number(2).intValue() != 0) {
      estimator.with(3, slidingExtremes(in));
    }
    pages.out().write(tail, Section.CALIBRATION, estimator);
  }

  private static Fields slidingExtremes(OldInput in) throws IOException {
    int state = in.readByte();
    Fields extremes = in.fields().with(6, state == 2);
    return state == 0
        ? extremes
        : extremes.ints(1).longs(2).bytes(3).ints(4).with(5, calibration(in));
  }

  private static Fields calibration(OldInput in) throws IOException {
    return in.fields()
        .ints(1, 2, 10, 11)
        .with(6, FORMS.getOrDefault((char) in.readByte(), ""))
        .booleans(7)
        .doubles(3, 4, 5)
        .with(8, in.fields().with(1, in.fields().doubles(1, 2)).doubles(2, 3, 4, 5))
        .with(9, in.fields().doubles(1, 2))
        .doubles(12);
  }

  private static Fields adjustedWindow(OldInput in) throws IOException {
    return in.fields()
        .oneOf(1, OldSeason.KINDS)
        .booleans(2, 3)
        .with(4, in.table(in.readUnsignedByte(), () -> in.fields().longs(1)).longs(1));
  }

  private Fields tailForecasts(OldInput in) throws IOException {
    byte[] residuals = pages.get(tail, OldPages.FORECAST, 1);
    if (residuals == null) {
      throw new IOException("the residuals are missing");
    }
    pages.out().write(tail, Section.RESIDUALS, residuals);
    pages.ring(tail, OldPages.FORECAST, 2, MARGIN_PAGES, Section.MARGINS, UNVERSIONED);
    Fields forecasts = in.fields().longs(1);
    OldInput.Table plain = in.table(in.readUnsignedShort(), () -> in.fields().doubles(1, 2, 3));
    return forecasts
        .with(
            2,
            in.fields()
                .with(1, plain.doubles(1))
                .with(2, plain.doubles(2))
                .with(3, plain.doubles(3)))
        .with(3, in.fields().doubles(1, 2, 3))
        .with(4, riskForecaster(in))
        .with(5, in.fields());
  }

  private static Fields riskForecaster(OldInput in) throws IOException {
    Fields forecaster = in.fields().doubles(1).bytes(2, 3).with(4, volatilityFilter(in));
    Fields peaks = in.fields().with(1, in.readUnsignedByte()).floats(2);
    float[] open = in.table(in.readByte(), () -> in.fields().floats(1)).floats(1);
    return forecaster.with(5, peaks.with(3, open.length).with(4, open));
  }

  private static Fields volatilityFilter(OldInput in) throws IOException {
    Fields filter = in.fields().doubles(1);
    int gathered = in.readByte();
    if (gathered < STARTED) {
      return filter.with(2, in.table(gathered, () -> in.fields().doubles(1)).doubles(1));
    }
    filter.doubles(3).with(4, in.fields().doubles(1, 2, 3, 4, 5, 6));
    Fields mixture = in.fields().longs(1).doubles(2, 3, 4);
    OldInput.Table rows = in.table(3, () -> in.fields().doubles(1, 2));
    OldInput.Table recursions = in.table(16, () -> in.fields().doubles(1, 2).floats(3));
    mixture.with(5, rows.doubles(1)).with(6, rows.doubles(2));
    mixture.with(7, recursions.doubles(1)).with(8, recursions.doubles(2));
    return filter.with(5, mixture.with(9, recursions.floats(3)));
  }
}
