package dev.tailwatch.monitor;

import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Quantile;
import dev.tailwatch.model.Reading;
import dev.tailwatch.text.LabelledName;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sends what Prometheus has of a histogram to the series that watch it: {@code NAME.p50}, {@code
 * NAME.p99} and {@code NAME_count}. Any other observation passes as it is.
 *
 * <p>It keeps nothing, and so can run wherever observations get their keys. Each quantile's series
 * is sent all the buckets, and puts them together itself, with the rest of its stored state.
 */
public final class HistogramSeries implements Consumer<Observation> {
  private static final String BUCKET = "_bucket";
  private static final String COUNT = "_count";

  /** The label of the highest bucket, as Prometheus prints it, with what parts it from others. */
  private static final Pattern PRINTED_TOP =
      Pattern.compile("(?<=\\{)le=\"\\+Inf\", ?|, ?le=\"\\+Inf\"");

  private final Function<String, SeriesSettings> settings;
  private final Consumer<Observation> out;

  public HistogramSeries(Function<String, SeriesSettings> settings, Consumer<Observation> out) {
    this.settings = settings;
    this.out = out;
  }

  /** A whole histogram whose value is NaN marks its end. */
  @Override
  public void accept(Observation given) {
    Reading reading = given.reading();
    if (reading.histogram() != null && reading.quantile() == 0) {
      LabelledName name = LabelledName.parse(given.series());
      boolean ends = Double.isNaN(given.value());
      toQuantiles(given, name, ends ? Reading.END : reading);
      if (reading.kind() == Reading.Kind.HISTOGRAM) {
        send(given, with(name, COUNT), ends ? Reading.END : Reading.COUNTER_SAMPLE);
      }
    } else if (!given.series().contains(BUCKET + "{") || !splitBucket(given)) {
      out.accept(given);
    }
  }

  /** Returns false if it is no bucket, or if the settings say how to watch it. */
  private boolean splitBucket(Observation given) {
    LabelledName name = LabelledName.parse(given.series());
    Map<String, String> labels = new HashMap<>(name.labels());
    double bound = bound(labels.remove("le"));
    boolean ends = given.reading().kind() == Reading.Kind.END;
    if (!name.metric().endsWith(BUCKET)
        || Double.isNaN(bound)
        || !(ends || (given.value() >= 0 && given.value() <= Long.MAX_VALUE))
        || !settings.apply(given.series()).allowsType()) {
      return false;
    }
    String metric = name.metric().substring(0, name.metric().length() - BUCKET.length());
    LabelledName whole = new LabelledName(metric, labels);
    if (!ends) {
      Histogram one = Histogram.cumulative(new double[] {bound}, new double[] {given.value()});
      toQuantiles(given, whole, Reading.of(Reading.Kind.BUCKET, 0, one));
    } else if (bound == Double.POSITIVE_INFINITY) {
      // Any other bucket may end because the bounds have changed.
      toQuantiles(given, whole, Reading.END);
    }
    if (bound == Double.POSITIVE_INFINITY) {
      // In a file, the count's own name is spelt as the bucket's is.
      Matcher printed = PRINTED_TOP.matcher(given.series().substring(name.metric().length()));
      String count =
          printed.find() ? metric + COUNT + printed.replaceFirst("") : with(whole, COUNT);
      send(given, count, ends ? Reading.END : Reading.TOP_BUCKET);
    }
    return true;
  }

  private void toQuantiles(Observation given, LabelledName name, Reading reading) {
    for (Quantile quantile : Quantile.values()) {
      Reading its = reading.histogram() == null ? reading : reading.forQuantile(quantile);
      send(given, with(name, quantile.suffix()), its);
    }
  }

  private void send(Observation given, String series, Reading reading) {
    out.accept(new Observation(series, given.timeMicros(), given.value(), reading));
  }

  private static String with(LabelledName name, String suffix) {
    return new LabelledName(name.metric() + suffix, name.labels()).toString();
  }

  private static double bound(@Nullable String text) {
    try {
      return text == null
          ? Double.NaN
          : Double.parseDouble(text.toLowerCase(Locale.ROOT).replace("inf", "Infinity")) + 0.0;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
