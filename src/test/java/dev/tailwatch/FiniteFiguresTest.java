package dev.tailwatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.cli.Invocation;
import dev.tailwatch.metrics.Metrics;
import dev.tailwatch.metrics.MetricsSettings;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.process.Model;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.service.TemporaryFolder;
import dev.tailwatch.text.Labelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/**
 * Values at the ends of the doubles stop nothing, and no output has a figure that is not finite.
 */
class FiniteFiguresTest {
  private static final Pattern NOT_FINITE =
      Pattern.compile("NaN|Infinity|[+-]Inf\\b|∞|out of range|9,?223,?372,?036,?854");
  private static final Instant START = Instant.parse("2024-01-01T20:00:00Z");
  private static final double MAX = Double.MAX_VALUE;
  private static final double[] SIZES = {
    0, Double.MIN_VALUE, 1e-300, 1e-160, 1, 1, 1e160, 1e300, 1e307, 1e308, MAX
  };

  @Test
  void aRhythmThatReachesTheLargestDoubleLosesItsRangeAndNothingElse() throws IOException {
    double[] values = new double[500];
    Arrays.setAll(values, hour -> Math.min(MAX, 1e308 * (1.5 + Math.sin(hour * Math.PI / 12))));

    String report = check(values, 3600, "tail=upper");

    assertThat(report).contains("taken out: a daily rhythm\n", "healthy: 700 observations");
  }

  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void hugeTinyAndMixedValuesGiveFiniteFiguresOrNone(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    check(
        stretches(random),
        random.nextInt(3) == 0 ? 10 : 3600,
        "tail=" + List.of("both", "both", "absolute").get(random.nextInt(3)),
        "transform="
            + List.of("none", "none", "none", "diff", "rate", "log-return").get(random.nextInt(6)),
        "origin=" + List.of("auto", "auto", "zero", "median").get(random.nextInt(4)),
        "alerts.no_data.enabled=true");
  }

  /** Stretches of noise, heavy tails, rhythms, ramps and alternation, of any level and size. */
  private static double[] stretches(Random random) {
    double[] values = new double[random.nextInt(4) == 0 ? 6000 : 1200];
    for (int from = 0, to; from < values.length; from = to) {
      to =
          Math.min(
              values.length,
              from + 1 + random.nextInt(random.nextBoolean() ? 20 : 2 * values.length));
      double level = SIZES[random.nextInt(SIZES.length)] * (random.nextInt(3) - 1);
      double size = SIZES[random.nextInt(SIZES.length)];
      int kind = random.nextInt(8);
      for (int i = from; i < to; i++) {
        double noise = random.nextGaussian();
        double day = Math.sin(i * Math.PI / 12);
        double[] kinds = {
          noise,
          Math.pow(random.nextDouble(), -0.5) / 20,
          Math.pow(10, 600 * Math.pow(random.nextDouble(), 20) - 300),
          day + noise / 20,
          (1.1 + day) * Math.exp(noise / 3),
          (i + 30 * noise) / values.length,
          i % 2 * 2 - 1,
          Math.max(0, Math.floor(noise))
        };
        values[i] = Math.max(-MAX, Math.min(MAX, level + size * Math.min(MAX, kinds[kind])));
      }
    }
    return values;
  }

  /** Checks every output for the values beside a healthy series, and returns replay's report. */
  private static String check(double[] values, long seconds, String... settings)
      throws IOException {
    List<Observation> all = new ArrayList<>();
    double[] healthy = Model.parse("frechet:0.3").sample(700, 1);
    for (int i = 0; i < Math.max(values.length, healthy.length); i++) {
      long micros = Micros.of(START.plusSeconds(seconds * i));
      if (i < values.length) {
        all.add(new Observation("odd", micros, values[i]));
      }
      if (i < healthy.length) {
        all.add(new Observation("healthy", micros, healthy[i]));
      }
    }
    checkService(all, settings);
    try (TemporaryFolder folder = new TemporaryFolder("finite")) {
      Path file = folder.path().resolve("in.csv");
      Files.writeString(
          file,
          all.stream()
              .map(
                  each ->
                      each.series()
                          + ","
                          + Micros.toInstant(each.timeMicros())
                          + ","
                          + each.value())
              .collect(Collectors.joining("\n", "series,time,value\n", "\n")));
      checkCommand("analyze", "--paths", file, settings);
      checkCommand("backtest", "--forecasts", file, settings);
      return checkCommand("replay", null, file, settings);
    }
  }

  /** The page carries the records of {@code --json}, and a series as the API gives it. */
  private static String checkCommand(
      String command, @Nullable String csvOption, Path file, String... settings)
      throws IOException {
    Path page = file.resolveSibling("out.html");
    Path csv = file.resolveSibling("out.csv");
    List<String> args = new ArrayList<>(List.of(command, file.toString(), "--html=" + page));
    Stream.of(settings).forEach(setting -> args.add("--set=" + setting));
    if (csvOption != null) {
      args.add(csvOption + "=" + csv);
    }

    Invocation run = Invocation.of(args.toArray(String[]::new));

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("healthy");
    assertFinite(run.out() + run.err());
    assertFinite(Files.readString(page).split("id=\"report\"|</script>", -1)[1]);
    if (csvOption != null) {
      assertFinite(Files.readString(csv));
    }
    return run.out();
  }

  /** What the service would publish, store and export. */
  private static void checkService(List<Observation> all, String... settings) {
    Replay replay =
        new Replay(
            Given.settings(settings)::forSeries,
            Labelling.BRACES,
            record -> {
              byte[] json = RecordJson.write(record);
              assertFinite(new String(json, UTF_8));
              assertThat(RecordJson.read(json, record.getClass())).isEqualTo(record);
            });
    all.forEach(replay::observe);
    replay.finish(true);
    StagedFleet fleet = new StagedFleet();
    replay.series().forEach(each -> each.monitor().summaries().forEach(fleet::put));
    try (Metrics metrics = new Metrics(MetricsSettings.DEFAULTS, fleet)) {
      metrics
          .scrape()
          .lines()
          .filter(line -> line.startsWith("tailwatch_"))
          .forEach(FiniteFiguresTest::assertFinite);
    }
  }

  private static void assertFinite(String text) {
    assertThat(NOT_FINITE.matcher(text).results())
        .map(found -> text.substring(Math.max(0, found.start() - 60), found.end()))
        .isEmpty();
  }
}
