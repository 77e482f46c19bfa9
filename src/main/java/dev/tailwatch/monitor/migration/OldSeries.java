package dev.tailwatch.monitor.migration;

import dev.tailwatch.monitor.state.SeriesPages;
import java.io.IOException;
import java.util.List;

/**
 * The root page of formats 1 and 2, with the stages that a value passes before its window. Here and
 * in the classes beside it, a method is named for the class whose fields it writes.
 */
final class OldSeries {
  private OldSeries() {}

  static void convert(OldPages pages) throws IOException {
    OldInput in = OldInput.open(pages.get(null, 0, 0));
    long savedAtMillis = in.readLong();
    String transform = in.readUTF();
    Fields root = in.fields().with(1, savedAtMillis).with(3, transform).booleans(4);
    root.with(5, OldInput.list(in.readByte(), () -> OldTail.convert(in, pages)));

    SeriesPages.Writer out = pages.out();
    OldInput stages = OldInput.open(in.blob());
    root.with(6, out.write(null, intake(stages)))
        .with(7, out.write(null, orderBuffer(stages)))
        .with(8, out.write(null, barBuilder(stages)))
        .with(9, out.write(null, transformer(stages, transform)));
    if (stages.available() > 0) {
      root.with(10, out.write(null, readings(stages)));
    }

    byte[] season = in.version >= 2 ? in.blob() : new byte[0];
    if (season.length > 0) {
      root.with(11, OldSeason.convert(OldInput.open(season), pages));
    }
    out.finish(in.available() > 0 ? root.longs(2) : root);
  }

  private static Fields intake(OldInput in) throws IOException {
    return in.version < 2
        ? in.fields()
        : in.fields()
            .longs(1, 2)
            .with(3, OldInput.list(in.readByte(), () -> in.fields().names(1).longs(2)));
  }

  private static Fields orderBuffer(OldInput in) throws IOException {
    long released = in.readLong();
    OldInput.Table held = in.table(in.readInt(), () -> in.fields().longs(1).doubles(2));
    long[] times = held.longs(1);
    long latest = times.length == 0 ? released : times[times.length - 1];
    return in.fields()
        .with(1, released)
        .with(2, times)
        .with(3, held.doubles(2))
        .with(4, in.version < 2 ? in.fields().with(1, latest) : front(in));
  }

  private static Fields front(OldInput in) throws IOException {
    return in.fields().longs(1, 2);
  }

  private static Fields barBuilder(OldInput in) throws IOException {
    Fields bars = in.fields().longs(1).doubles(2);
    return in.version < 2 ? bars : bars.longs(3, 4).doubles(5);
  }

  private static Fields transformer(OldInput in, String transform) throws IOException {
    double previous = in.readDouble();
    Fields transformer = in.fields().with(1, previous);
    boolean hasSteps = !transform.equals("NONE");
    boolean hasCounter = transform.equals("RATE");
    if (in.version >= 2) {
      if (hasSteps) {
        transformer.with(2, steps(in));
      }
      return hasCounter ? transformer.with(3, counterRate(in)) : transformer;
    }
    // Format 1 has only the last value and its time.
    long micros = in.readLong();
    if (hasSteps && !Double.isNaN(previous)) {
      transformer.with(2, in.fields().with(1, in.fields().with(1, micros)));
    }
    return hasCounter
        ? transformer.with(3, in.fields().with(1, previous).with(2, micros))
        : transformer;
  }

  private static Fields steps(OldInput in) throws IOException {
    return in.fields()
        .with(1, front(in))
        .with(2, in.fields().shorts(1).doubles(2).longs(3).booleans(4))
        .longs(3);
  }

  private static Fields counterRate(OldInput in) throws IOException {
    return in.fields()
        .doubles(1)
        .longs(2)
        .oneOf(3, "NONE", "EARLIER", "FALLEN", "BEFORE_RESTART")
        .doubles(4)
        .longs(5)
        .doubles(6, 7);
  }

  private static Fields readings(OldInput in) throws IOException {
    Fields seen = in.fields().longs(1, 2);
    seen.with(3, OldInput.list(in.readByte(), () -> in.fields().longs(1, 2).ints(3)));
    Fields last = in.fields().oneOf(1, "EVENT", "SAMPLE", "COUNTER", "SUM");
    Fields readings = in.fields().with(1, seen).with(2, last);
    if (List.<Object>of("COUNTER", "SUM").contains(last.get(1))) {
      last.longs(2, 3);
      readings.longs(3).doubles(4);
    }
    return readings;
  }
}
