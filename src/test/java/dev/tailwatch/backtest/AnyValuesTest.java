package dev.tailwatch.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Given;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class AnyValuesTest {
  private static final double[] SIZES = {
    0, Double.MIN_VALUE, 1e-160, 1e-9, 1, 1, 1e9, 1e160, 1e307
  };

  /** Stretches of noise, counts, ramps and alternation, at any level and of any size. */
  private static double[] stretches(Random random) {
    double[] values = new double[3000];
    for (int from = 0, to; from < values.length; from = to) {
      to = Math.min(values.length, from + 1 + random.nextInt(random.nextBoolean() ? 5 : 1500));
      double level = SIZES[random.nextInt(SIZES.length)] * (random.nextInt(3) - 1);
      double size = SIZES[random.nextInt(SIZES.length)];
      int kind = random.nextInt(4);
      for (int i = from; i < to; i++) {
        double noise = random.nextGaussian();
        double[] kinds = {noise, Math.max(0, Math.floor(noise)), i / 1000.0, i % 2};
        values[i] = level + size * kinds[kind];
      }
    }
    return values;
  }

  @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
  void forecastsAndScoresAreFiniteAndInOrderOrAbsent(@ForAll long seed) {
    SeriesSettings settings = Given.settings().forSeries("s");
    TailBacktest test = new TailBacktest("s", Tail.UPPER, settings);
    SeriesMonitor monitor = new SeriesMonitor("s", settings, SeriesMonitor.Listener.NONE);
    monitor.traceForecasts(
        (tail, seq, time, value, forecast) -> {
          test.add(seq, time, value, forecast);
          if (forecast != null && seq % 10 == 0) {
            assertThat(forecast.risk()).map(Forecast.Level::quantile).isSorted();
            assertFinite(forecast);
          }
        });
    double[] values = stretches(new Random(seed));
    for (int i = 0; i < values.length; i++) {
      monitor.observe((1_700_000_000L + 900L * i) * 1_000_000, values[i]);
    }
    test.results().forEach(AnyValuesTest::assertFinite);
  }

  private static void assertFinite(Record record) {
    assertThat(new String(RecordJson.write(record), StandardCharsets.UTF_8))
        .doesNotContain("NaN", "Infinity");
  }
}
