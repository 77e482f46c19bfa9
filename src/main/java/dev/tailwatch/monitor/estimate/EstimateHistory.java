package dev.tailwatch.monitor.estimate;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last 200 or so headlines of one tail, for plotting, to three decimals.
 *
 * <p>A page has up to 16 points: time, position, then γ and θ with their bounds in thousandths.
 * Each number is its difference from the point before, as a zigzag varint.
 */
public final class EstimateHistory {
  private static final int PAGES = 13;

  private static final int POINTS_PER_PAGE = 16;

  /** A full history has at least so many points. */
  public static final int LEAST_KEPT = (PAGES - 1) * POINTS_PER_PAGE;

  private static final int FIELDS = 8;
  private static final int LONGEST_FIELD = 10;
  private static final short ABSENT = Short.MIN_VALUE;

  private final @Stored.In(Section.HISTORY) PageRing ring = new PageRing(PAGES);
  private @Stored(1) long count;

  public void add(Estimate estimate) {
    long page = count / POINTS_PER_PAGE;
    List<long[]> points = count % POINTS_PER_PAGE == 0 ? new ArrayList<>() : unpack(ring.get(page));
    long[] point = new long[FIELDS];
    point[0] = Micros.of(estimate.time());
    point[1] = estimate.seq();
    put(point, 2, estimate.tailIndex());
    put(point, 5, estimate.extremalIndex());
    points.add(point);
    ring.set(page, pack(points));
    count++;
  }

  /** Oldest first, ending with the latest estimate, which also lends the estimators' names. */
  public List<SeriesDetail.Point> points(Estimate latest) {
    List<SeriesDetail.Point> points = new ArrayList<>();
    long pages = (count + POINTS_PER_PAGE - 1) / POINTS_PER_PAGE;
    for (long page = Math.max(0, pages - PAGES); page < pages; page++) {
      for (long[] point : unpack(ring.get(page))) {
        points.add(
            new SeriesDetail.Point(
                Micros.toInstant(point[0]),
                point[1],
                get(point, 2, latest.tailIndex()),
                get(point, 5, latest.extremalIndex())));
      }
    }
    points.removeIf(point -> point.seq() >= latest.seq());

    points.add(
        new SeriesDetail.Point(
            latest.time(), latest.seq(), latest.tailIndex(), latest.extremalIndex()));
    return points;
  }

  private static byte[] pack(List<long[]> points) {
    byte[] page = new byte[points.size() * FIELDS * LONGEST_FIELD];
    CodedOutputStream out = CodedOutputStream.newInstance(page);
    long[] before = new long[FIELDS];
    try {
      for (long[] point : points) {
        for (int field = 0; field < FIELDS; field++) {
          out.writeSInt64NoTag(point[field] - before[field]);
        }
        before = point;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Arrays.copyOf(page, out.getTotalBytesWritten());
  }

  private static List<long[]> unpack(byte[] page) {
    List<long[]> points = new ArrayList<>(POINTS_PER_PAGE);
    long[] point = new long[FIELDS];
    try {
      for (CodedInputStream in = CodedInputStream.newInstance(page); !in.isAtEnd(); ) {
        point = point.clone();
        for (int field = 0; field < FIELDS; field++) {
          point[field] += in.readSInt64();
        }
        points.add(point);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return points;
  }

  private static void put(long[] point, int at, Estimate.@Nullable Index index) {
    point[at] = index == null ? ABSENT : thousandths(index.value());
    point[at + 1] = index == null ? ABSENT : thousandths(index.low());
    point[at + 2] = index == null ? ABSENT : thousandths(index.high());
  }

  private static short thousandths(double value) {
    return (short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, Math.round(value * 1000)));
  }

  private static Estimate.@Nullable Index get(
      long[] point, int at, Estimate.@Nullable Index named) {
    long value = point[at];
    long low = point[at + 1];
    long high = point[at + 2];
    return value == ABSENT
        ? null
        : new Estimate.Index(
            value / 1000.0, low / 1000.0, high / 1000.0, named == null ? "" : named.estimator());
  }
}
