package dev.tailwatch.monitor.estimate;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.evt.EstimatorSettings;
import dev.tailwatch.evt.Extremes;
import dev.tailwatch.evt.Origin;
import dev.tailwatch.evt.SamplePaths;
import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Tail;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One tail of a whole series, taken as a single sample, with every estimator. */
public final class SampleAnalysis {
  private final AdjustedWindow window;
  private final double[] watched;
  private final Origin origin;
  private final EstimatorSettings settings;
  private Estimate estimate;
  private List<Forecast.Past> forecasts = List.of();

  /** Takes a window that holds the whole series, at least one value. */
  public SampleAnalysis(
      String series, Tail tail, AdjustedWindow window, Origin origin, EstimatorSettings settings) {
    int n = window.observed().size();
    this.window = window;
    this.origin = origin;
    this.settings = settings;
    double[] levelled = window.levelled(n);
    int[] kept = awayFromEdges(window, n);
    watched = Arrays.stream(kept).mapToDouble(index -> levelled[index]).toArray();
    Extremes adjusted = Extremes.of(watched, origin, settings.withAll());
    Extremes observed =
        window.isSeasonal() || window.needsLevelling()
            ? Extremes.of(window.observed().last(n), origin, settings)
            : adjusted;
    Fits fits =
        new Fits(
            window,
            observed,
            adjusted,
            new ArraySource(watched, n),
            index -> kept[index] + 1L,
            Ranks.median(watched.clone(), watched.length));
    estimate = new EstimateRecords(series, tail, settings).of(fits, Estimate.Trigger.END);
  }

  /**
   * The indices to fit. Beside an edge of its season a fast series can have no extremes, and such
   * gaps would make the others look clustered. They stay in if they are most of the series.
   */
  private static int[] awayFromEdges(AdjustedWindow window, int n) {
    int[] away = IntStream.range(0, n).filter(index -> !window.isAtEdge(index + 1L)).toArray();
    return 2L * away.length < n ? IntStream.range(0, n).toArray() : away;
  }

  /** Takes the forecasts of a monitor that has watched the same series and tail to its end. */
  public void addForecasts(SeriesDetail watched) {
    estimate = estimate.with(watched.summary().estimate().forecast());
    forecasts = watched.forecasts();
  }

  /** Takes the positions, of which the series is the profit and loss. */
  public void addBook(BookRisk book) {
    estimate = estimate.ofBook(book);
  }

  public Estimate estimate() {
    return estimate;
  }

  /** Every estimator against k; empty where there is no estimate. */
  public Optional<SamplePaths> paths() {
    Double from = estimate.origin();
    Integer runLength = estimate.runLength();
    return from == null || runLength == null
        ? Optional.empty()
        : Optional.of(new SamplePaths(watched, from, runLength, settings));
  }

  /** What a page shows of the sample. */
  public SeriesDetail detail() {
    double[] observed = window.observed().last(window.observed().size());
    return new SeriesDetail(
        new SeriesSummary(estimate, List.of(), estimate.seq(), estimate.time()),
        LongStream.rangeClosed(1, observed.length).map(window.observed()::time).toArray(),
        Arrays.stream(observed).map(estimate.tail()::signed).toArray(),
        List.of(SeriesDetail.Point.of(estimate)),
        List.of(),
        Curves.of(observed, watched, estimate, origin, settings),
        List.of(),
        forecasts);
  }
}
