package dev.tailwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.prepare.Transform;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a metric's type makes of it, with nothing set. */
class MetricTypesTest {
  private static final String OCTETS = "node_netstat_IpExt_InOctets{job=a}";

  private final Random random = new Random(1);
  private final Scraped scraped = new Scraped();

  private void feed(String series, int from, int to, Reading reading, IntToDoubleFunction value) {
    IntStream.range(from, to).forEach(i -> scraped.add(series, i, value.applyAsDouble(i), reading));
  }

  private Transform transform(String series) {
    return scraped.monitors.get(series).transform();
  }

  @ParameterizedTest
  @ValueSource(strings = {"requests_total{job=a}", "requests_total", OCTETS})
  void aCounterIsARateFromItsFirstValuesOnAndThroughARestart(String series) {
    feed(series, 0, 100, Reading.EVENT, i -> i < 60 ? 1e6 + 30 * i : 30 * (i - 59));

    assertThat(scraped.window(series)).hasSize(99).containsOnly(2);
    assertThat(scraped.tails(series)).containsExactly(Tail.UPPER, Tail.LOWER);
  }

  @Test
  void aRisingSeriesThatIsNotNamedAsAMetricStaysAsItIsUnlessTypesAreForAll() {
    Scraped all = new Scraped("types=always");
    feed("price", 0, 50, Reading.EVENT, i -> i);
    IntStream.range(0, 50).forEach(i -> all.add("price", i, 15 * i, Reading.EVENT));

    assertThat(scraped.window("price")).endsWith(48, 49);
    assertThat(all.window("price")).containsOnly(1);
  }

  @Test
  void metadataThatComesLateCorrectsNameAndBehaviourAndLosesNoValue() {
    for (String series : List.of("thread_count{job=a}", "disk_used{job=a}")) {
      feed(series, 0, 30, Reading.SAMPLE, i -> 100 + i);
      assertThat(transform(series)).isEqualTo(Transform.RATE);
      feed(series, 30, 31, Reading.GAUGE_SAMPLE, i -> 100 + i);
      scraped.restart();
      // Another instance has not heard the metadata.
      feed(series, 31, 90, Reading.SAMPLE, i -> 100 + i);
      assertThat(scraped.window(series))
          .containsExactly(IntStream.range(100, 190).asDoubleStream().toArray());
    }
    feed("oom_kills{job=a}", 0, 4, Reading.SAMPLE, i -> 7);
    feed("oom_kills{job=a}", 4, 8, Reading.COUNTER_SAMPLE, i -> 7);

    assertThat(scraped.window("oom_kills{job=a}")).hasSize(7).containsOnly(0);
  }

  @Test
  void aGaugeThatIsNamedAsACounterShowsItselfByFalling() {
    double[] values = random.doubles(200, 40, 60).toArray();
    feed("sessions_count{job=a}", 0, 200, Reading.EVENT, i -> values[i]);

    assertThat(scraped.window("sessions_count{job=a}")).containsExactly(values);
  }

  @Test
  void aGaugeThatHasFallenMayClimbForAnHour() {
    feed("heap{job=a}", 0, 100, Reading.SAMPLE, i -> 500 + random.nextGaussian());
    feed("heap{job=a}", 100, 340, Reading.SAMPLE, i -> 500 + i);

    assertThat(scraped.window("heap{job=a}")).hasSize(340);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          up{job=a}                         | 1   | LOWER
          probe_success{job=a}              | 1   | LOWER
          node_load1{job=a}                 | 3   | UPPER
          cache_hit_ratio{job=a}            | 0.97| UPPER LOWER
          cpu_idle_percent{job=a}           | 95  | UPPER LOWER
          build_info{job=a}                 | 1   | UPPER
          job:requests:rate5m{job=a}        | 300 | UPPER LOWER
          login_success_ratio{job=a}        | 0.6 | UPPER LOWER
          job:errors:rate5m{job=a}          | 3   | UPPER
          backup_duration{job=a}            | 3   | UPPER
          requests_total{code=200}          | 3   | UPPER LOWER
          requests_total{code=503}          | 3   | UPPER
          receive_errs_total{job=a}         | 3   | UPPER
          latency_sum{job=a}                | 3   | UPPER
          """)
  void theTailsAreThoseThatShowAnIncident(String series, double value, String tails) {
    feed(series, 0, 12, Reading.SAMPLE, i -> value);

    assertThat(scraped.tails(series))
        .containsExactlyElementsOf(Arrays.stream(tails.split(" ")).map(Tail::valueOf).toList());
  }

  @Test
  void aTargetThatIsDownTrafficThatStopsAndAFallingSuccessRateAreIncidents() {
    double[] total = {0};
    feed("up{job=a}", 0, 640, Reading.SAMPLE, i -> i < 600 ? 1 : 0);
    feed(
        OCTETS,
        0,
        640,
        Reading.SAMPLE,
        i -> total[0] += i < 600 ? 11_500 + random.nextInt(999) : 0);
    feed("ok{job=a}", 0, 640, Reading.SAMPLE, i -> (i < 600 ? 1 : 0.7) - random.nextDouble() / 200);

    for (String series : List.of("up{job=a}", OCTETS, "ok{job=a}")) {
      assertThat(scraped.pages(series))
          .as(series)
          .isNotEmpty()
          .allMatch(alert -> alert.tail() == Tail.LOWER && Scraped.scrapeOf(alert) >= 600);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "transform=none, UPPER, 885",
    "transform=diff, UPPER, 15",
    "tail=lower, LOWER, 1",
    "types=never, UPPER, 885"
  })
  void aSettingWinsOverTheType(String setting, Tail tail, double last) {
    Scraped set = new Scraped(setting);
    IntStream.range(0, 60).forEach(i -> set.add("a_total{b=c}", i, 15 * i, Reading.COUNTER_SAMPLE));

    assertThat(set.tails("a_total{b=c}")).containsExactly(tail);
    assertThat(set.window("a_total{b=c}")).endsWith(last);
  }

  @ParameterizedTest
  @ValueSource(strings = {"transform=rate", "transform=none"})
  void aCounterThatWasStoredWithoutATypeKeepsItsHistory(String before) {
    Scraped stored = new Scraped(before);
    IntStream.range(0, 300).forEach(i -> stored.add(OCTETS, i, 30 * i, Reading.SAMPLE));
    stored.restartWith();
    stored.add(OCTETS, 300, 30 * 300, Reading.SAMPLE);
    stored.restart();

    assertThat(stored.tails(OCTETS)).containsExactly(Tail.UPPER, Tail.LOWER);
    assertThat(stored.monitors.get(OCTETS).details())
        .allSatisfy(tail -> assertThat(tail.values()).hasSize(300).containsOnly(2));
  }

  @Test
  void aRestartAtAnyMomentChangesNothing() {
    Scraped restarted = new Scraped();
    double[] steps = DoubleStream.generate(() -> 900 + random.nextInt(200)).limit(330).toArray();
    Arrays.fill(steps, 300, 330, 0);
    Arrays.parallelPrefix(steps, Double::sum);
    for (int i = 0; i < steps.length; i++) {
      scraped.add(OCTETS, i, steps[i], Reading.SAMPLE);
      restarted.add(OCTETS, i, steps[i], Reading.SAMPLE);
      restarted.restart();
    }

    assertThat(restarted.said(OCTETS).alerts).isNotEmpty().isEqualTo(scraped.said(OCTETS).alerts);
    assertThat(restarted.said(OCTETS).estimates).isEqualTo(scraped.said(OCTETS).estimates);
  }

  @Test
  void aSeriesThatEndedAndCameBackHasItsHistoryAndAlertsAgain() {
    String series = "latency{pod=a}";
    feed(series, 0, 603, Reading.SAMPLE, i -> i < 600 ? 10 + random.nextDouble() : 500);
    scraped.add(series, 603, Double.NaN, Reading.END);
    scraped.restart();
    assertThat(StoredSeries.read(scraped.said(series)).dueMicros()).isEqualTo(120_000_000);
    scraped.monitors.get(series).quietFor(120_000_000);
    scraped.restart();
    assertThat(StoredSeries.read(scraped.said(series)).summaries()).isEmpty();
    feed(series, 700, 1000, Reading.SAMPLE, i -> 10 + random.nextDouble());
    // A retry of the old marker.
    scraped.add(series, 603, Double.NaN, Reading.END);
    assertThat(scraped.monitors.get(series).dueMicros()).isEqualTo(Long.MAX_VALUE);
    feed(series, 1000, 1010, Reading.SAMPLE, i -> 50_000);

    assertThat(scraped.window(series)).hasSize(913);
    assertThat(scraped.said(series).alerts)
        .filteredOn(alert -> alert.resolution() == Alert.Resolution.EXPIRED)
        .hasSize(1);
    assertThat(scraped.pages(series))
        .map(Scraped::scrapeOf)
        .anyMatch(scrape -> scrape >= 1000)
        .noneMatch(scrape -> scrape >= 700 && scrape < 1000);
  }
}
