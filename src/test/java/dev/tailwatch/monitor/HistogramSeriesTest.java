package dev.tailwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.cli.Invocation;
import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HistogramSeriesTest {
  private static final String MEDIAN = "latency.p50{job=a}";
  private static final String HIGH = "latency.p99{job=a}";
  private static final String COUNT = "latency_count{job=a}";
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Random random = new Random(1);
  private final Scraped scraped = new Scraped();

  /** The default buckets of Prometheus's clients. */
  private double[] bounds = {0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, INFINITY};

  private double[] counts = new double[bounds.length];
  private final Map<Long, Double> exponential = new TreeMap<>();

  /** Lognormal requests around a median. */
  private void serve(int requests, double median) {
    for (int i = 0; i < requests; i++) {
      double seconds = median * Math.exp(0.7 * random.nextGaussian());
      IntStream.range(0, bounds.length).filter(b -> seconds <= bounds[b]).forEach(b -> counts[b]++);
      exponential.merge((long) Math.ceil(8 * Math.log(seconds) / Math.log(2)), 1.0, Double::sum);
    }
  }

  private void restartSource(double... others) {
    bounds = others;
    counts = new double[bounds.length];
    exponential.clear();
  }

  private List<Observation> classic(int scrape) {
    List<Observation> samples = new ArrayList<>();
    long time = Scraped.time(scrape);
    for (int i = 0; i < bounds.length; i++) {
      String le = bounds[i] == INFINITY ? "+Inf" : String.valueOf(bounds[i]);
      samples.add(
          new Observation("latency_bucket{job=a,le=" + le + "}", time, counts[i], Reading.SAMPLE));
    }
    samples.add(new Observation(COUNT, time, counts[bounds.length - 1], Reading.SAMPLE));
    return samples;
  }

  private List<Observation> scrape(String kind, int scrape) {
    Histogram whole = Histogram.exponential(3, Map.of(), 0, 0, exponential);
    List<Observation> samples =
        new ArrayList<>(kind.equals("native") ? List.of() : classic(scrape));
    if (!kind.equals("classic")) {
      Reading reading = Reading.of(Reading.Kind.HISTOGRAM, 0, whole);
      samples.add(Observation.of("latency{job=a}", Scraped.time(scrape), reading));
    }
    return samples;
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "native", "both"})
  void aTenfoldSlowdownAlertsAndARestartOfTheSourceDoesNot(String kind) {
    for (int i = 0; i < 520; i++) {
      if (i == 400) {
        restartSource(bounds);
      }
      serve(380 + random.nextInt(40), i < 500 ? 0.05 : 0.5);
      scrape(kind, i).forEach(scraped);
    }

    assertThat(scraped.monitors).containsOnlyKeys(MEDIAN, HIGH, COUNT);
    assertThat(scraped.window(MEDIAN)).hasSizeBetween(518, 519);
    assertThat(scraped.window(MEDIAN)[399]).isCloseTo(0.05, withinPercentage(15));
    assertThat(scraped.window(COUNT)[399]).isCloseTo(400 / 15.0, withinPercentage(6));
    assertThat(scraped.pages(MEDIAN)).map(Scraped::scrapeOf).isNotEmpty().allMatch(i -> i >= 500);
    assertThat(scraped.pages(COUNT)).isEmpty();
    assertThat(scraped.said(COUNT).skips).isEmpty();
  }

  @Test
  void shardsRetriesAndOurOwnRestartsChangeNoValue() {
    List<Deque<Observation>> shards =
        List.of(new ArrayDeque<>(), new ArrayDeque<>(), new ArrayDeque<>());
    Scraped sharded = new Scraped();
    for (int i = 0; i < 200; i++) {
      serve(400, 0.05);
      List<Observation> samples = classic(i);
      samples.forEach(scraped);
      IntStream.range(0, samples.size()).forEach(s -> shards.get(s % 3).add(samples.get(s)));
    }
    // Each shard's first request comes before any shard's second.
    for (int turn = 0; shards.stream().anyMatch(shard -> !shard.isEmpty()); turn++) {
      Deque<Observation> shard = shards.get(turn < 3 ? turn : random.nextInt(3));
      List<Observation> request = new ArrayList<>();
      for (int size = turn < 3 ? 4 : random.nextInt(60); size > 0 && !shard.isEmpty(); size--) {
        request.add(shard.remove());
      }
      IntStream.rangeClosed(0, random.nextInt(2)).forEach(attempt -> request.forEach(sharded));
      sharded.restart();
    }

    assertThat(sharded.window(MEDIAN)).hasSize(199).containsExactly(scraped.window(MEDIAN));
    assertThat(sharded.window(HIGH)).containsExactly(scraped.window(HIGH));
    assertThat(sharded.window(COUNT)).containsExactly(scraped.window(COUNT));
  }

  @ParameterizedTest
  @ValueSource(strings = {"replay", "analyze"})
  void aFileWithOneBucketAfterAnotherGivesTheSameAsOneInTimeOrder(
      String command, @TempDir Path folder) throws IOException {
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      serve(400, 0.05);
      for (Observation sample : classic(i)) {
        rows.add(sample.series() + ";" + sample.timeMicros() + ";" + sample.value());
      }
    }
    List<String> printed = new ArrayList<>();
    for (List<String> order : List.of(rows, rows.stream().sorted().toList())) {
      Path file = folder.resolve("buckets.csv");
      Files.writeString(file, "series;time;value\n" + String.join("\n", order));
      printed.add(Invocation.of(command, file.toString(), "--json").out());
    }

    assertThat(printed.get(0)).contains(MEDIAN, HIGH, COUNT).doesNotContain("_bucket");
    assertThat(printed.get(1).lines()).hasSameElementsAs(printed.get(0).lines().toList());
  }

  @Test
  void aLostBucketCostsOneScrapeAndNewBoundsAreLearnt() {
    for (int i = 0; i < 90; i++) {
      if (i == 60) {
        restartSource(0.02, 0.04, 0.06, 0.1, 1, INFINITY);
      }
      serve(400, 0.05);
      classic(i).stream().skip(i == 30 ? 1 : 0).forEach(scraped);
    }

    assertThat(scraped.window(MEDIAN)).hasSize(87);
    assertThat(Arrays.stream(scraped.window(MEDIAN)))
        .allMatch(each -> Math.abs(each - 0.05) < 0.015);
  }

  /** One request of the quiet hours takes ten seconds. At their end all are ten times as slow. */
  @ParameterizedTest
  @CsvSource({"classic, 2000", "native, 2000", "classic, 3", "native, 3"})
  void fewRequestsDoNotLookExtremeButTheirSlowdownDoes(String kind, int usual) {
    for (int i = 0; i < 3100; i++) {
      serve(i < 300 ? usual : random.nextInt(6), i < 3000 ? 0.05 : 0.5);
      serve(i == 2500 ? 1 : 0, 10);
      scrape(kind, i).forEach(scraped);
    }

    assertThat(scraped.pages(HIGH)).map(Scraped::scrapeOf).allMatch(i -> i >= 3000);
    assertThat(scraped.pages(MEDIAN)).map(Scraped::scrapeOf).isNotEmpty().allMatch(i -> i >= 3000);
  }

  @Test
  void oneSlowRequestMovesAMeanNoMoreThanItWouldThatOfHalfTheUsualRequests() {
    IntStream.range(0, 20).forEach(i -> scraped.add("a.mean", i, 1, Reading.mean(200)));
    scraped.add("a.mean", 20, 101, Reading.mean(1));

    assertThat(scraped.window("a.mean")).endsWith(1, 2);
  }

  @Test
  void bucketsWithATransformOfTheirOwnAreWatchedAsItSays() {
    Scraped set = new Scraped("overrides.0.match=*_bucket{*", "overrides.0.transform=rate");
    classic(0).forEach(set);

    assertThat(set.monitors).hasSize(bounds.length + 1).doesNotContainKey(MEDIAN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a_bucket{le=+Inf}               | a.p50 a.p99 a_count
          a_bucket{le=1,path="/b,le=2"}   | a.p50{path="/b,le=2"} a.p99{path="/b,le=2"}
          a_bucket{job="b",le="+Inf"}     | a.p50{job=b} a.p99{job=b} a_count{job="b"}
          a_bucket{le=high}               | a_bucket{le=high}
          a{le=1,name=s3_bucket{}         | a{le=1,name=s3_bucket{}
          """)
  void aBucketIsKnownByItsSuffixAndItsBound(String name, String series) {
    scraped.add(name, 0, 1, Reading.EVENT);

    assertThat(scraped.monitors).containsOnlyKeys(series.split(" "));
  }
}
