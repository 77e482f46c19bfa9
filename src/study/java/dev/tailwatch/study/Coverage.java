package dev.tailwatch.study;

import dev.tailwatch.Given;
import dev.tailwatch.evt.Extremes;
import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.process.Model;
import dev.tailwatch.study.Accuracy.Score;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * How often the headline's intervals hold the truth where a sample is far from the limit: {@code
 * bin/study coverage [SAMPLES [SEED [MODEL[@θ]...]]]}.
 */
public final class Coverage {
  /** The θ of a GARCH process has no closed form. These come from simulating its tail chain. */
  static final List<String> HEAVY =
      List.of(
          "student:3",
          "student:6",
          "garch:0.5,0@0.83",
          "garch:0.1,0.88@0.49",
          "garch:0.08,0.9,df=6@0.61",
          "sv");

  private static final List<String> LIGHT = List.of("gaussian", "uniform");

  private Coverage() {}

  public static void main(String[] args) {
    int samples = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
    long seed = args.length > 1 ? Long.parseLong(args[1]) : 40_000_000;
    Stream<String> names =
        args.length > 2 ? Stream.of(args).skip(2) : Stream.concat(HEAVY.stream(), LIGHT.stream());
    System.out.println("| Process | γ; θ | n | γ covered | Width | θ covered | Width | Light |");
    System.out.println("|---|---" + "|--:".repeat(6) + "|");
    for (String name : names.toList()) {
      Truth truth = Truth.parse(name);
      Model model = truth.model();
      for (int n : new int[] {5000, 1000}) {
        Result whole = ofSamples(truth, samples, n, seed);
        Result sliding = ofMonitors(truth, samples, n, seed + samples);
        seed += 2L * samples;
        System.out.printf(
            Locale.ROOT,
            "| `%s` | %.3f; %.2f | %d | %.0f%% (%.0f%%) | %.2f (%.2f) | %.0f%% (%.0f%%)"
                + " | %.3f (%.3f) | %.0f%% (%.0f%%) |%n",
            model,
            model.tailIndex().orElse(Double.NaN),
            truth.theta().orElse(Double.NaN),
            n,
            100 * whole.gamma().coverage(),
            100 * sliding.gamma().coverage(),
            2 * whole.gamma().halfWidth(),
            2 * sliding.gamma().halfWidth(),
            100 * whole.theta().coverage(),
            100 * sliding.theta().coverage(),
            2 * whole.theta().halfWidth(),
            2 * sliding.theta().halfWidth(),
            100 * whole.light(),
            100 * sliding.light());
      }
    }
  }

  /** A process and its θ, which may be written after it where the model does not know it. */
  record Truth(Model model, OptionalDouble theta) {
    static Truth parse(String text) {
      String[] parts = text.split("@", 2);
      Model model = Model.parse(parts[0]);
      return new Truth(
          model,
          parts.length > 1
              ? OptionalDouble.of(Double.parseDouble(parts[1]))
              : model.extremalIndex());
    }
  }

  /** What the estimates of one process came to. */
  record Result(Score gamma, Score theta, double light) {}

  private record Headline(Interval gamma, Interval theta, boolean light) {}

  /** Each sample is estimated as a whole. */
  static Result ofSamples(Truth truth, int samples, int n, long seed) {
    return score(
        truth,
        samples,
        seed,
        each -> {
          Extremes.Fit fit = (Extremes.Fit) Extremes.of(truth.model().sample(n, each));
          return new Headline(
              fit.tailIndex().interval(), fit.extremalIndex().interval(), fit.light());
        });
  }

  /**
   * Each sample is the window of a default monitor of its own. That has slid on for one to two
   * windows, so the estimates come at every distance from the last reading of the whole window.
   */
  static Result ofMonitors(Truth truth, int samples, int n, long seed) {
    SeriesSettings settings = Given.settings("window.size=" + n).forSeries("study");
    return score(
        truth,
        samples,
        seed,
        each -> {
          Recorder recorder = new Recorder();
          double[] values = truth.model().sample(2 * n + (int) (250 * each % n), each);
          Recorder.feed(new SeriesMonitor("study", settings, recorder), values, 0, values.length);
          Estimate last = recorder.estimates.get(recorder.estimates.size() - 1);
          return new Headline(
              interval(last.tailIndex()),
              interval(last.extremalIndex()),
              last.status() == Estimate.Status.LIGHT_TAIL);
        });
  }

  private static Result score(
      Truth truth, int samples, long seed, LongFunction<Headline> estimate) {
    Score gamma = new Score(truth.model().tailIndex());
    Score theta = new Score(truth.theta());
    double light = 0;
    for (int s = 0; s < samples; s++) {
      Headline headline = estimate.apply(seed + s);
      gamma.add(headline.gamma());
      theta.add(headline.theta());
      light += headline.light() ? 1 : 0;
    }
    return new Result(gamma, theta, light / samples);
  }

  private static Interval interval(Estimate.Index index) {
    return new Interval(index.value(), index.low(), index.high());
  }
}
