package dev.tailwatch.study;

import dev.tailwatch.detect.Measure;
import dev.tailwatch.process.Model;
import dev.tailwatch.study.ShapeRun.Alarm;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** What {@link ShapeConstants} measures. It is loaded anew with each variant of the detector. */
public final class ShapeErrors {
  static final List<String> NAMES =
      List.of("γ delay", "θ delay", "GARCH delay", "false γ", "false θ", "mistaken");

  private static final int RUNS = 200;
  private static final int CALM = 10_000;
  private static final int HORIZON = 3000;
  private static final int STEADY = 1_500_000;
  private static final double PERIOD = 50_000;

  private ShapeErrors() {}

  /** The values of each of the measures, in their order. */
  static List<List<double[]>> samples(long seed) {
    List<double[]> steady =
        List.of(
                "student:4",
                "gaussian",
                "garch",
                "garch:0.08,0.9,df=6",
                "ar-cauchy",
                "negative-binomial")
            .stream()
            .map(model -> Model.parse(model).sample(STEADY, seed))
            .toList();
    return List.of(
        changes("student:4", "student:2,scale=0.8131", HORIZON, seed),
        changes("frechet:1", "max-ar:0.5", HORIZON / 3, seed),
        changes("student:4,scale=0.0032", "garch", HORIZON, seed),
        steady,
        changes("student:4", "student:4,scale=2", 250, seed));
  }

  public static double[] of(List<List<double[]>> samples) {
    List<Alarm> alarms =
        samples.get(3).stream().flatMap(each -> run(each, PERIOD).stream()).toList();
    double allowed = samples.get(3).size() * (STEADY / PERIOD);
    return new double[] {
      delay(samples.get(0), Measure.HEAVINESS),
      delay(samples.get(1), Measure.CLUSTERING),
      delay(samples.get(2), Measure.CLUSTERING),
      ShapeRun.count(alarms, Measure.HEAVINESS) / allowed,
      ShapeRun.count(alarms, Measure.CLUSTERING) / allowed,
      (double) delays(samples.get(4), 2500, alarm -> true).filter(Double::isFinite).count() / RUNS
    };
  }

  private static List<double[]> changes(String from, String to, int more, long seed) {
    return DoubleStream.iterate(0, run -> run + 1)
        .limit(RUNS)
        .mapToObj(run -> Model.parse(from).streamUntil(CALM, Model.parse(to), seed + (long) run))
        .map(values -> DoubleStream.generate(values).limit(CALM + more).toArray())
        .toList();
  }

  private static double delay(List<double[]> changes, Measure measure) {
    return delays(changes, 1e6, alarm -> alarm.measure() == measure).sorted().toArray()[RUNS / 2];
  }

  private static DoubleStream delays(
      List<double[]> changes, double period, Predicate<Alarm> wanted) {
    return changes.stream()
        .mapToDouble(
            values ->
                run(values, period).stream()
                    .filter(alarm -> alarm.seq() > CALM && wanted.test(alarm))
                    .mapToDouble(alarm -> (double) (alarm.seq() - CALM))
                    .findFirst()
                    .orElse(Double.POSITIVE_INFINITY));
  }

  private static List<Alarm> run(double[] values, double period) {
    return ShapeRun.of(Arrays.stream(values).iterator()::nextDouble, values.length, period);
  }
}
