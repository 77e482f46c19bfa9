package dev.tailwatch.ingest.prometheus;

import dev.tailwatch.ingest.mapping.SeriesName;
import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** One set of labels with its samples, as a server sent them. */
final class Samples {
  static final String NAME = "__name__";

  final Map<String, String> labels = new HashMap<>();

  /** The native histograms, by their times, at which the values are their counts. */
  final Map<Long, Histogram> histograms = new HashMap<>(0);

  private long[] millis = new long[1];
  private double[] values = new double[1];
  private int size;

  void add(long timeMillis, double value) {
    if (size == millis.length) {
      millis = Arrays.copyOf(millis, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    millis[size] = timeMillis;
    values[size++] = value;
  }

  /**
   * Keeps the last sample of each step after {@code fromMillis}. A step ends on a multiple of its
   * length.
   */
  void thin(long fromMillis, long stepMillis) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      boolean last =
          i + 1 == size
              || Math.floorDiv(millis[i] - 1, stepMillis)
                  != Math.floorDiv(millis[i + 1] - 1, stepMillis);
      if (last && millis[i] != fromMillis) {
        millis[kept] = millis[i];
        values[kept++] = values[i];
      }
    }
    size = kept;
  }

  int size() {
    return size;
  }

  long millis(int index) {
    return millis[index];
  }

  double value(int index) {
    return values[index];
  }

  /** Empty if the labels have none. */
  String metric() {
    return labels.getOrDefault(NAME, "");
  }

  /** Such as {@code up{job=x}}. */
  String name() {
    return SeriesName.of(metric(), labels);
  }

  /** {@code number} is what it is if it is no histogram. */
  Observation observation(String series, int index, Reading number) {
    Histogram histogram = histograms.isEmpty() ? null : histograms.get(millis[index]);
    Reading reading = histogram == null ? number : Reading.of(Reading.Kind.HISTOGRAM, 0, histogram);
    return new Observation(series, 1000 * millis[index], values[index] + 0.0, reading);
  }
}
