package dev.tailwatch.group;

import dev.tailwatch.Given;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Contribution.Judged;
import dev.tailwatch.model.Tail;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * What members at 100 with noise of 3 tell their group every five minutes, without their series'
 * monitors. A test changes some of it.
 */
final class Staged {
  static final int STEP = 300;

  final double[][] values;
  final int[][] firing;
  final int[][] limits;
  final Map<Integer, List<Contribution>> after = new HashMap<>();
  double leastChange = Double.NaN;
  boolean watchesFalls = true;
  long startSeconds = Said.START_SECONDS;
  long stepSeconds = STEP;

  Staged(int members, int ticks) {
    SplittableRandom random = new SplittableRandom(members);
    values = new double[members][ticks];
    firing = new int[members][ticks];
    limits = new int[members][ticks];
    for (double[] member : values) {
      Arrays.setAll(member, tick -> 100 + 3 * random.nextGaussian());
    }
  }

  Staged add(int member, int from, int until, double more) {
    IntStream.range(from, until).forEach(tick -> values[member][tick] += more);
    return this;
  }

  /** The member has no values then. */
  Staged drop(int member, int from, int until) {
    return add(member, from, until, Double.NaN);
  }

  static void raise(int[] alerts, Kind kind, Severity severity, int from, int until) {
    Alert alert =
        new Alert.Builder("", "", Tail.UPPER, Instant.EPOCH, 0, kind).severity(severity).build();
    IntStream.range(from, until).forEach(tick -> alerts[tick] = Judged.with(alerts[tick], alert));
  }

  static GroupSettings settings(String entry) {
    return (GroupSettings)
        Given.settings("groups=[{by: host, " + entry + "}]").plan().rules().get(0);
  }

  long micros(int tick) {
    return 1_000_000 * (startSeconds + tick * stepSeconds);
  }

  List<Said> said() {
    return IntStream.range(0, values.length).mapToObj(this::said).toList();
  }

  GroupRun run() {
    return GroupRun.of(said());
  }

  private Said said(int member) {
    List<Contribution> all = new ArrayList<>(after.getOrDefault(member, List.of()));
    float alone = Double.isNaN(leastChange) ? 10 : (float) leastChange;
    float together = Double.isNaN(leastChange) ? 1 : (float) leastChange;
    for (int tick = 0; tick < values[member].length; tick++) {
      if (!Double.isNaN(values[member][tick])) {
        all.add(
            new Judged(
                micros(tick),
                values[member][tick],
                100,
                1,
                alone,
                together,
                true,
                watchesFalls,
                firing[member][tick],
                limits[member][tick]));
      }
    }
    all.sort(Comparator.comparingLong(Contribution::timeMicros));
    return Said.of("m" + member, all);
  }

  /** Each record, as its tick and its severity or resolution. */
  List<String> story(GroupRun run) {
    return run.incidents.stream()
        .map(
            it ->
                (it.time().getEpochSecond() - startSeconds) / stepSeconds
                    + " "
                    + (it.resolution() == null ? it.severity() : it.resolution()))
        .toList();
  }

  List<String> story() {
    return story(run());
  }
}
