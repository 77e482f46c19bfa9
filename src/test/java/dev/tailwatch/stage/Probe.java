package dev.tailwatch.stage;

import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.state.Stored;
import dev.tailwatch.text.Labelling;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A whole that writes down its ticks, such as {@code 60: a=1 b=2,3}. Times are in seconds. */
final class Probe implements Rule {
  static final long SECOND = 1_000_000;

  final List<String> ticks = new ArrayList<>();

  /** The same with all else that a tick tells. */
  final List<String> inFull = new ArrayList<>();

  final Recorder store = new Recorder();
  private final Timing timing;
  LinedUp whole;
  long nowMillis = 1_700_000_000_000L;
  int late;

  private final class Counter implements Whole {
    private @Stored(1) long count;

    @Override
    public void tick(Tick tick) {
      String line =
          tick.members().stream()
              .filter(member -> !member.now().isEmpty())
              .map(member -> member.name() + "=" + said(member))
              .sorted()
              .collect(Collectors.joining(" ", tick.timeMicros() / SECOND + ": ", ""));
      ticks.add(line);
      List<String> members =
          tick.members().stream()
              .map(it -> it.name() + it.slot() + it.isNew() + it.paceMicros() + it.lastMicros())
              .toList();
      inFull.add(++count + " " + line + members + tick.left() + tick.stepMicros() + tick.refused());
    }
  }

  Probe(Timing timing) {
    this.timing = timing;
    whole = fresh();
  }

  Probe() {
    this(new Timing(null, null, 1000));
  }

  private static String said(Member member) {
    return member.now().stream()
        .map(
            it ->
                it instanceof Contribution.Value value
                    ? String.valueOf((long) value.value())
                    : it.getClass().getSimpleName())
        .collect(Collectors.joining(","));
  }

  private LinedUp fresh() {
    return new LinedUp(new WholeId(WholeKind.AGGREGATE, "w"), this, store, null, nowMillis);
  }

  /** Each value is its own time. */
  void add(String series, long... seconds) {
    Arrays.stream(seconds).forEach(at -> add(series, new Contribution.Value(at * SECOND, at)));
  }

  void add(String series, Contribution one) {
    late += whole.add(series, List.of(one), nowMillis);
  }

  /** Lets time pass in a service that has heard all up to the moment. */
  void pass(Duration span) {
    for (long until = nowMillis + span.toMillis(); nowMillis < until; ) {
      nowMillis += 500;
      whole.advance(nowMillis, nowMillis, () -> true);
    }
  }

  void drain() {
    while (whole.isHolding()) {
      whole.cut();
    }
  }

  void restart() {
    whole.save();
    whole = fresh();
    whole.load();
  }

  @Override
  public WholeKind kind() {
    return WholeKind.AGGREGATE;
  }

  @Override
  public String wholeOf(String series, Labelling labels) {
    return "w";
  }

  @Override
  public boolean makes(String name) {
    return true;
  }

  @Override
  public Timing timing() {
    return timing;
  }

  @Override
  public Whole start(String name, Whole.Results out) {
    return new Counter();
  }
}
