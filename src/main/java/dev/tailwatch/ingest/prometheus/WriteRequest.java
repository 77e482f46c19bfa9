package dev.tailwatch.ingest.prometheus;

import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.mapping.SeriesName;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.text.Excerpt;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one request of Prometheus remote write gives: observations, and counts of the rest. */
public final class WriteRequest {
  /** The NaN by which Prometheus says that a series has ended. */
  static final long STALE_BITS = 0x7ff0_0000_0000_0002L;

  private static final Reading NO_HISTOGRAM =
      Reading.of(Reading.Kind.HISTOGRAM, 0, Histogram.EMPTY);

  private final Limits limits;
  private final long nowMillis;
  private final List<Observation> observations = new ArrayList<>();
  private final Map<Reason, Integer> leftOut = new EnumMap<>(Reason.class);
  private @Nullable String problem;
  private int samples;
  private int histograms;
  private int exemplars;

  private WriteRequest(Limits limits, long nowMillis) {
    this.limits = limits;
    this.nowMillis = nowMillis;
  }

  /**
   * Throws if the body is of no use as a whole: too large, or not such a request.
   *
   * @param version 1 or 2
   * @param metadata gives the types that samples lack, and learns those that 1.0 sends apart
   */
  public static WriteRequest read(
      byte[] body, int version, Metadata metadata, Limits limits, long nowMillis)
      throws Unreadable {
    WriteRequest request = new WriteRequest(limits, nowMillis);
    new WriteMessage(limits, metadata, request::take).read(body, version);
    return request;
  }

  /**
   * The usable samples, native histograms and stale markers, in the order in which they came. The
   * marker of a native histogram is an empty one, with the value NaN.
   */
  public List<Observation> observations() {
    return observations;
  }

  /** How many samples and histograms are no values, by reason. Stale markers are among them. */
  public Map<Reason, Integer> leftOut() {
    return leftOut;
  }

  /** How many samples were not rejected. */
  public int samples() {
    return samples;
  }

  /** The same of native histograms. */
  public int histograms() {
    return histograms;
  }

  /** The same of exemplars, which are accepted and not used. */
  public int exemplars() {
    return exemplars;
  }

  /** How many samples were rejected, and what is wrong with the first; null if none was. */
  public @Nullable String problem() {
    int rejected =
        leftOut.entrySet().stream()
            .filter(each -> each.getKey().handling() == Reason.Handling.REJECTED)
            .mapToInt(Map.Entry::getValue)
            .sum();
    return rejected > 1 ? problem + ", and is the first of " + rejected + " rejected" : problem;
  }

  private void take(WriteMessage.Series series) {
    exemplars += series.exemplars;
    String metric = series.labels.getOrDefault(Samples.NAME, "");
    String name = SeriesName.of(metric, series.labels);
    Reading reading = Metadata.reading(metric, series.type);
    for (long[] sample : series.bitsAndMillis) {
      double value = Double.longBitsToDouble(sample[0]);
      if (!admits(metric, name, sample[1])) {
        continue;
      }
      samples++;
      if (sample[0] == STALE_BITS) {
        end(name, sample[1], Metadata.isNative(metric, series.type) ? NO_HISTOGRAM : Reading.END);
      } else if (Double.isFinite(value)) {
        observations.add(new Observation(name, 1000 * sample[1], value + 0.0, reading));
      } else {
        leftOut.merge(Double.isNaN(value) ? Reason.NAN : Reason.INFINITE, 1, Integer::sum);
      }
    }
    for (NativeHistogram histogram : series.histograms) {
      if (admits(metric, name, histogram.millis)) {
        take(name, histogram);
      }
    }
  }

  private void take(String name, NativeHistogram histogram) {
    try {
      if (histogram.stale) {
        end(name, histogram.millis, NO_HISTOGRAM);
      } else {
        observations.add(Observation.of(name, 1000 * histogram.millis, histogram.reading()));
      }
      histograms++;
    } catch (IllegalArgumentException e) {
      reject(Reason.BAD_VALUE, name, "is unreadable: " + e.getMessage());
    }
  }

  private void end(String name, long millis, Reading reading) {
    leftOut.merge(Reason.STALE, 1, Integer::sum);
    observations.add(new Observation(name, 1000 * millis, Double.NaN, reading));
  }

  /** What is not admitted has been rejected. */
  private boolean admits(String metric, String name, long millis) {
    long micros = EpochUnit.MS.toMicros(millis);
    if (metric.isEmpty()) {
      reject(Reason.NO_SERIES, name, "has no label " + Samples.NAME);
    } else if (name.length() > limits.nameLength()) {
      reject(Reason.NAME_TOO_LONG, name, "has a name that is longer than limits.name_length");
    } else if (micros == Times.INVALID) {
      reject(Reason.BAD_TIME, name, "has a time outside the years 1 to 9999");
    } else if (micros > limits.horizon(nowMillis)) {
      reject(
          Reason.FUTURE_TIME,
          name,
          "has the time "
              + Micros.toInstant(micros)
              + ", which is too far in the future (limits.future)");
    } else {
      return true;
    }
    return false;
  }

  private void reject(Reason reason, String series, String fault) {
    leftOut.merge(reason, 1, Integer::sum);
    if (problem == null) {
      problem = "the series " + Excerpt.quoted(series) + " " + fault;
    }
  }
}
