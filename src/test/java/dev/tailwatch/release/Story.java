package dev.tailwatch.release;

import dev.tailwatch.model.Reading;
import dev.tailwatch.monitor.SeriesMonitor;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;

/**
 * The inputs of a series that a release stored part of the way through. Fixtures were made of them,
 * so none is ever changed. {@link Random} and {@link StrictMath} are the same in every JVM.
 */
enum Story {
  /** A random walk whose steps grow fivefold at 6000, with a full order buffer and an open bar. */
  WALK(7020, 13_000, "tail=both transform=diff grace=10s bars.interval=1s window.size=1200") {
    @Override
    IntFunction<Input> source(Random random) {
      double[] walk = {0};
      return i -> {
        walk[0] += i == 0 ? 0 : (i < 6000 ? 1 : 5) * random.nextGaussian() / root(random, 0.3);
        return new Input(i * SECOND, walk[0], Reading.EVENT);
      };
    }
  },

  /** Fréchet values that cluster from 10,000 until they are stored, just after a spike. */
  FIRING(12_620, 21_000, "alerts.clustering.below=0.8") {
    @Override
    IntFunction<Input> source(Random random) {
      long start = Instant.parse("2024-03-01T00:00:00Z").getEpochSecond() * SECOND;
      double[] level = {0};
      return i -> {
        double theta = i >= 10_000 && i < stored ? 0.3 : 1;
        level[0] = Math.max((1 - theta) * level[0], theta / -StrictMath.log(random.nextDouble()));
        double value = i == stored - 5 ? 5000 : StrictMath.pow(level[0], 0.4);
        return new Input(start + i * 60 * SECOND, value, Reading.EVENT);
      };
    }
  },

  /** A counter whose rate has a heavier tail from 8000 until it is stored. It restarts twice. */
  RATE(10_100, 16_000, "transform=rate window.size=1500 alerts.tail_heaviness.above=0.5") {
    @Override
    IntFunction<Input> source(Random random) {
      double[] total = {0};
      return i -> {
        double gamma = i >= 8000 && i < stored ? 0.8 : 0.2;
        total[0] = (i % 6000 == 0 ? 0 : total[0]) + Math.rint(4096 / root(random, gamma));
        return at(16 * i, total[0], Reading.EVENT);
      };
    }
  },

  /** A counter that is stored after a failed read gave zero, which only the next reading shows. */
  FAILED_READ(700, 1500, "transform=rate window.size=300") {
    @Override
    IntFunction<Input> source(Random random) {
      double[] total = {0};
      return i -> {
        total[0] += Math.rint(4096 / root(random, 0.2));
        return at(16 * i, i == stored - 1 ? 0 : total[0], Reading.EVENT);
      };
    }
  },

  /** 24 days with quiet weekends. The peak moves later on, so the stored days are fitted again. */
  WEEKLY(7060, 11_000, "window.size=1000 season.time_zone=Europe/Berlin") {
    @Override
    IntFunction<Input> source(Random random) {
      return i -> {
        double day = 2 + StrictMath.sin(2 * Math.PI * (i < stored ? i : i - 12) / 288);
        double week = (i + 12) / 288 % 7 < 5 ? 100 : 40;
        return event(300 * i, week * day * StrictMath.exp(0.1 * random.nextGaussian()));
      };
    }
  },

  /** A fast series that drifts, and jumps at 9:00 and 22:00 on workdays. It is stored at 21:00. */
  EDGES(220_630, 225_000, "window.size=2000") {
    @Override
    IntFunction<Input> source(Random random) {
      return i -> {
        double hour = 7.0 * i / 3600;
        boolean busy = hour % 168 < 120 && hour % 24 >= 9 && hour % 24 < 22;
        double drift = 25 * StrictMath.sin(hour / 1.37);
        return event(7 * i, (busy ? 900 : 300) + drift + 10 * noise(random));
      };
    }
  },

  /** A level that drifts, and falls by a step shortly before it is stored. */
  STEP(6900, 13_000, "tail=lower window.size=2000") {
    @Override
    IntFunction<Input> source(Random random) {
      return i -> event(i, (i < 6000 ? 500 : 480) + StrictMath.sin(i / 200.0) + noise(random));
    }
  },

  /** Magnitudes with a period of their own and a volatility that clusters, in a window by age. */
  VOLATILE(4321, 7500, "tail=absolute season.period=10m window.size=2000 window.max_age=25m") {
    @Override
    IntFunction<Input> source(Random random) {
      double[] variance = {1};
      return i -> {
        double value = Math.sqrt(variance[0]) * random.nextGaussian();
        variance[0] = 0.05 + 0.15 * value * value + 0.8 * variance[0];
        return event(i, value * (i % 600 < 300 ? 1 : 4));
      };
    }
  },

  /** A latency that is stored 20 values into an incident of 60. */
  INCIDENT(5020, 8000, "window.size=1000") {
    @Override
    IntFunction<Input> source(Random random) {
      return i -> {
        double factor = (i >= 5000 && i < 5060) || i == 6500 ? 12 : 1;
        return event(60 * i, factor * 20 * (1 + StrictMath.exp(0.5 * random.nextGaussian())));
      };
    }
  },

  /** It is stored in an hour's silence. A later pause is one only by the limit that it learnt. */
  SILENT(900, 2000, "window.size=300 alerts.no_data.enabled=true") {
    @Override
    IntFunction<Input> source(Random random) {
      return i ->
          event(10 * i + (i < stored ? 0 : 3600) + (i < stored + 5 ? 0 : 1800), noise(random));
    }
  },

  /** A counter's totals, with an outage. Some come again after it is stored, and one was missed. */
  TOTALS(700, 1500, "window.size=300 tail=upper") {
    @Override
    IntFunction<Input> source(Random random) {
      return i -> {
        int n = i == stored + 4 ? 650 : i % 50 < 3 ? Math.max(0, i - 3) : i;
        n += n > 600 && i != stored + 4 ? 100 : 0;
        return at(16 * n, 1000.0 * n + random.nextInt(900), Reading.counter(START));
      };
    }
  },

  /** The running sum and count of a histogram. */
  SUMS(400, 1000, "window.size=300") {
    @Override
    IntFunction<Input> source(Random random) {
      double[] sum = {0};
      return i -> {
        sum[0] += Math.rint(4096 / root(random, 0.3));
        return at(16 * i, sum[0], Reading.sum(START, 8L * i));
      };
    }
  },

  /** Ticks out of order, stored before the first estimate with a bar half summed. */
  YOUNG(150, 6000, "grace=5s bars.interval=4s bars.aggregate=sum window.size=1000") {
    @Override
    IntFunction<Input> source(Random random) {
      return i -> event(i + random.nextInt(4), 1 / root(random, 0.3));
    }
  };

  private static final long SECOND = 1_000_000;

  /** Monday 2024-01-01, 00:00 UTC. */
  private static final long START = 1_704_067_200 * SECOND;

  private static final Map<Story, List<Input>> AFTER = new ConcurrentHashMap<>();

  /** How many of the inputs the stored series has had. */
  final int stored;

  private final int length;
  private final String settings;

  record Input(long micros, double value, Reading reading) {
    void sendTo(SeriesMonitor monitor) {
      monitor.observe(micros, value, reading);
    }
  }

  Story(int stored, int length, String settings) {
    this.stored = stored;
    this.length = length;
    this.settings = settings;
  }

  /** Gives the inputs when asked for each index in turn. */
  abstract IntFunction<Input> source(Random random);

  String[] settings() {
    return settings.split(" ");
  }

  List<Input> before() {
    return inputs().subList(0, stored);
  }

  List<Input> after() {
    return AFTER.computeIfAbsent(this, story -> List.copyOf(inputs().subList(stored, length)));
  }

  List<Input> inputs() {
    IntFunction<Input> source = source(new Random(1));
    List<Input> inputs = new ArrayList<>(length);
    for (int i = 0; i < length; i++) {
      inputs.add(source.apply(i));
    }
    return inputs;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Input at(int seconds, double value, Reading reading) {
    return new Input(START + seconds * SECOND, value, reading);
  }

  /** A float's digits keep the fixture small. */
  private static Input event(int seconds, double value) {
    return at(seconds, (float) value, Reading.EVENT);
  }

  /** One over a Pareto value with that tail index. */
  private static double root(Random random, double gamma) {
    return StrictMath.pow(1 - random.nextDouble(), gamma);
  }

  private static double noise(Random random) {
    return random.nextGaussian() / root(random, 0.2);
  }
}
