package dev.tailwatch.monitor.alert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.Clocked;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.process.Model;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The score that each observation leaves the monitor with. */
class ScoreTest {

  private record Scored(double[] expected, double[] scores) {}

  private static Scored score(double seconds, double[] values, Tail wanted) {
    Scored scored = new Scored(new double[values.length], new double[values.length]);
    SeriesMonitor monitor = new Recorder().monitor("tail=both", "estimate.every=10000000");
    monitor.traceScores(
        (tail, seq, time, value, expected, score) -> {
          if (tail == wanted) {
            assertThat(value).isEqualTo(values[(int) seq - 1]);
            scored.expected[(int) seq - 1] = expected;
            scored.scores[(int) seq - 1] = score;
          }
        });
    Clocked.feed(monitor, seconds, values, 0, values.length);
    return scored;
  }

  @ParameterizedTest
  @CsvSource({
    "gaussian, 60",
    "student:3, 60",
    "student:3, 1",
    "'pareto:0.5,scale=1e9', 300",
    "garch, 60",
    "negative-binomial, 15"
  })
  void aScoreIsPassedAboutAsOftenAsItSaysWhateverTheLawAndPace(String model, double seconds) {
    double[] scores = score(seconds, Model.parse(model).sample(60_000, 1), Tail.UPPER).scores;

    for (int level = 2; level <= 3; level++) {
      int passed = level;
      double share = Arrays.stream(scores, 10_000, 60_000).filter(s -> s > passed).count() / 5e4;
      assertThat(-Math.log10(share)).isCloseTo(level, within(0.7));
    }
  }

  @Test
  void itGrowsForAsLongAsABoundedSeriesStaysOutAndOnlyInThatTail() {
    double[] values = Model.parse("gaussian:scale=10,shift=100").sample(10_100, 1);
    Arrays.fill(values, 10_000, 10_100, 62);

    Scored lower = score(60, values, Tail.LOWER);

    assertThat(lower.scores[10_099]).isGreaterThan(lower.scores[10_020] + 1);
    assertThat(lower.scores[10_020]).isGreaterThan(4);
    assertThat(lower.expected[10_099]).isCloseTo(100, within(2.0));
    assertThat(score(60, values, Tail.UPPER).scores[10_099]).isZero();
  }

  @Test
  void itIsAbsentUntilAlertsAreArmedAndFiniteFromThenOn() {
    double[] values = Model.parse("cauchy:scale=1e290").sample(2000, 1);
    Arrays.fill(values, 0, 500, 7);

    double[] scores = score(60, values, Tail.UPPER).scores;

    assertThat(Arrays.stream(scores, 0, 128)).allMatch(score -> score.isNaN());
    assertThat(Arrays.stream(scores, 128, 500)).containsOnly(0.0);
    assertThat(Arrays.stream(scores, 500, 2000)).allMatch(score -> score >= 0 && score < 19);
  }
}
