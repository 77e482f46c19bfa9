package dev.tailwatch.monitor.estimate;

import dev.tailwatch.evt.EstimatorSettings;
import dev.tailwatch.evt.Extremes;
import dev.tailwatch.evt.FitNotes;
import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.evt.tail.SecondOrder;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Estimate.ReturnLevel;
import dev.tailwatch.model.Estimate.Risk;
import dev.tailwatch.model.Estimate.Status;
import dev.tailwatch.model.Estimate.Trigger;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Tail;
import dev.tailwatch.model.Verdict;
import dev.tailwatch.window.Window;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns what {@code evt} found on the watched scale into the records of one series and tail. */
record EstimateRecords(String series, Tail tail, EstimatorSettings settings) {
  private static final String LIGHT =
      "the tail is no heavier than an exponential one as far as the data show, so the tail index"
          + " is the moment estimator's; risk figures and alerts are still given";
  private static final String NO_MEAN =
      "the tail index is about 1 or more, so the mean beyond the quantile is infinite";
  private static final String MEAN_TOO_LARGE = "the mean beyond the quantile is too large a number";

  /** The return period of a wild value that the tail would never reach. */
  private static final double LONGEST_PERIOD = 1e15;

  Estimate of(Fits fits, Trigger trigger) {
    Window window = fits.window().observed();
    long seq = window.count();
    int n = window.size();
    Estimate.Builder record =
        new Estimate.Builder(series, tail, Micros.toInstant(window.time(seq)), seq, trigger, n);
    if (fits.headline() instanceof Extremes.Fit fit) {
      addIndices(record, fit, BaselineRecords.stillLearning(fits.window()));
      record.note(note(fits, fit));
    } else if (fits.headline() instanceof Extremes.TooFew few) {
      record
          .needed(few.needed())
          .status(
              Status.WARMING_UP,
              "too little data: "
                  + n
                  + " of the "
                  + Extremes.LEAST_SIZE
                  + " observations that an estimate takes");
    } else if (fits.headline() instanceof Extremes.Degenerate degenerate) {
      record.status(
          Status.DEGENERATE,
          tail == Tail.LOWER ? FitNotes.ofNegated(degenerate.reason()) : degenerate.reason());
    }
    if (fits.observed() instanceof Extremes.Fit fit) {
      record.risk(risk(fit), returnLevels(fit, settings.returnPeriods()), largest(fit));
    }
    if (fits.window().isEnabled()) {
      record.baseline(new BaselineRecords(tail, settings.probabilities()).of(fits));
    }
    return record.build();
  }

  private static void addIndices(
      Estimate.Builder record, Extremes.Fit fit, @Nullable String stillLearning) {
    SecondOrder second = fit.secondOrder();
    record
        .tailIndex(index(fit.tailIndex()), fit.tailIndex().k(), fit.origin(), fit.threshold())
        .estimators(
            fit.estimators(),
            new Estimate.SecondOrder(second.rho(), second.beta()),
            fit.runLength());
    if (fit.light()) {
      record.status(Status.LIGHT_TAIL, LIGHT);
    }
    Extremes.Index theta = fit.extremalIndex();
    if (theta != null && stillLearning != null) {
      record.status(Status.WARMING_UP, stillLearning);
    } else if (theta != null) {
      record.extremalIndex(index(theta), theta.k(), 1 / fit.theta());
    }
  }

  private @Nullable String note(Fits fits, Extremes.Fit fit) {
    String note = fit.note();
    if (note != null && tail == Tail.LOWER) {
      note = FitNotes.ofNegated(note);
    }
    return fit.wild() > 0
        ? note + ": " + nameWild(fits, fit.wild())
        : "".equals(note) ? null : note;
  }

  /** The largest of the values that were fitted, as they were observed, and where. */
  private String nameWild(Fits fits, int count) {
    Window window = fits.window().observed();
    double[] values = new double[fits.values().size()];
    Arrays.setAll(values, fits.values()::value);
    double least = Ranks.select(values.clone(), 0, values.length, values.length - count);
    boolean timed = window.pace().hasClock();
    return IntStream.range(0, values.length)
        .filter(i -> values[i] >= least)
        .mapToObj(fits.position()::applyAsLong)
        .map(
            seq ->
                Verdict.exact(tail.signed(window.value(seq)))
                    + " at "
                    + (timed ? Micros.toInstant(window.time(seq)) : "observation " + seq))
        .collect(Collectors.joining(", "));
  }

  /** A level that the fit does not reach is not finite, and a record leaves it out. */
  List<ReturnLevel> returnLevels(Extremes.Fit fit, List<Double> periods) {
    return periods.stream()
        .map(
            period ->
                new ReturnLevel(period, tail.signed(fit.risk().returnLevel(period, fit.theta()))))
        .toList();
  }

  private List<Risk> risk(Extremes.Fit fit) {
    return settings.probabilities().stream().map(p -> risk(fit, p)).toList();
  }

  private Risk risk(Extremes.Fit fit, double p) {
    Interval quantile = fit.risk().quantile(p, fit.dependence());
    OptionalDouble mean =
        fit.tailIndex().interval().value() < 1
            ? fit.risk().expectedShortfall(p)
            : OptionalDouble.empty();
    double shortfall = tail.signed(mean.orElse(Double.NaN));
    double low = tail.signed(quantile.low());
    double high = tail.signed(quantile.high());
    return new Risk(
        p,
        tail.signed(quantile.value()),
        shortfall,
        Double.isFinite(shortfall) ? null : mean.isPresent() ? MEAN_TOO_LARGE : NO_MEAN,
        Math.min(low, high),
        Math.max(low, high));
  }

  private ReturnLevel largest(Extremes.Fit fit) {
    double period = fit.risk().returnPeriod(fit.largest(), fit.theta());
    return new ReturnLevel(
        fit.wild() > 0 ? Math.min(period, LONGEST_PERIOD) : period, tail.signed(fit.largest()));
  }

  private static Estimate.Index index(Extremes.Index index) {
    Interval interval = index.interval();
    return new Estimate.Index(interval.value(), interval.low(), interval.high(), index.estimator());
  }
}
