package dev.tailwatch.service;

import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.process.Model;
import dev.tailwatch.report.Timeline;
import dev.tailwatch.streams.ObservationProducer;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/**
 * Simulated market and latency series, at 100 values a second each. They begin with a calm history,
 * and then all but one shift and recover on a five-minute cycle. {@link DemoSeason} and {@link
 * DemoGroup} run beside them.
 */
public final class DemoFeed {
  static final int HISTORY = 10_000;

  private static final int PER_SECOND = 100;
  private static final int SHIFTED = 100 * PER_SECOND;
  private static final int CYCLE = 300 * PER_SECOND;
  private static final long STEP_MICROS = 1_000_000 / PER_SECOND;

  /** A series that follows {@code shifted} for part of each cycle, from the given second on. */
  private record Staged(
      String name, DoubleSupplier calm, DoubleSupplier shifted, int second, String story) {}

  private final List<Staged> series =
      List.of(
          new Staged(
              "latency.checkout.ms",
              stream("frechet:gamma=0.3", 80, 1),
              stream("max-ar:theta=0.2,gamma=0.3", 80, 2),
              1,
              "spikes start to come in bursts"),
          new Staged(
              "latency.search.ms",
              stream("frechet:gamma=0.25", 30, 3),
              stream("frechet:gamma=0.25", 90, 4),
              15,
              "everything becomes three times slower"),
          // The scales give both laws the same 90% quantile, so only the tail differs.
          new Staged(
              "market.index.loss",
              stream("student:df=4", 0.01, 5),
              stream("student:df=2", 0.00813, 6),
              25,
              "the tail gets heavier, while ordinary moves stay the same"),
          new Staged(
              "market.fx.loss",
              stream("student:df=5", 0.004, 7),
              stream("garch", 1, 8),
              60,
              "volatility starts to cluster"),
          new Staged(
              "latency.login.ms",
              stream("frechet:gamma=0.2", 12, 9),
              () -> 0,
              Integer.MAX_VALUE,
              ""));

  private long step;

  private static DoubleSupplier stream(String model, double scale, long seed) {
    DoubleSupplier values = Model.parse(model).stream(seed);
    return () -> scale * values.getAsDouble();
  }

  /** Feeds the observations topic in real time until the lifetime ends. */
  public static void start(Settings settings, Lifetime lifetime, PrintWriter narration) {
    ObservationProducer producer =
        lifetime.own(
            new ObservationProducer(settings.service().kafka(), settings.service().topics()));
    lifetime.background(
        "demo-feed",
        unused -> {
          DemoFeed feed = new DemoFeed();
          long start = Micros.of(Instant.ofEpochMilli(System.currentTimeMillis()));
          DemoSeason season = new DemoSeason(start);
          DemoGroup group = new DemoGroup(start);
          long time = start - HISTORY * STEP_MICROS;
          while (!lifetime.isOver()) {
            for (long now = Micros.of(Instant.now()); time <= now; time += STEP_MICROS) {
              feed.next(time, producer, narration::println);
            }
            season.upTo(time, producer, narration::println);
            group.upTo(time, producer, narration::println);
            Thread.sleep(100);
          }
        });
  }

  /** Makes one value of each series, and tells of any shift that starts or ends with it. */
  void next(long timeMicros, Consumer<Observation> sink, Consumer<String> narration) {
    for (Staged staged : series) {
      long sinceFirstShift = step - HISTORY - (long) staged.second() * PER_SECOND;
      long phase = sinceFirstShift < 0 ? CYCLE : sinceFirstShift % CYCLE;
      if (phase == 0 || phase == SHIFTED) {
        narration.accept(
            Timeline.staged(
                timeMicros, staged.name(), phase == 0 ? staged.story() : "back to normal"));
      }
      sink.accept(
          new Observation(
              staged.name(),
              timeMicros,
              (phase < SHIFTED ? staged.shifted() : staged.calm()).getAsDouble()));
    }
    step++;
  }
}
