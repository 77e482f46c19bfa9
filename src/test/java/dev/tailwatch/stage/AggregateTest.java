package dev.tailwatch.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.offset;

import dev.tailwatch.Given;
import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.Tail;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.replay.Replay;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AggregateTest {
  private static final long MINUTE = 60_000_000;
  private static final long START = 28_000_000 * MINUTE;

  private final List<Record> said = new ArrayList<>();
  private Replay replay;

  private void begin(String... given) {
    Settings settings = Given.settings(given);
    replay = new Replay(settings::forSeries, settings.plan(), new SpillFile(), said::add);
  }

  private void send(String series, int minute, double value) {
    replay.observe(new Observation(series, START + minute * MINUTE, value, Reading.SAMPLE));
  }

  private List<SeriesDetail> tailsOf(String series) {
    return replay.series().stream()
        .filter(each -> each.name().equals(series))
        .findAny()
        .orElseThrow()
        .monitor()
        .details();
  }

  private double[] finish(String series) {
    replay.finish(true);
    return tailsOf(series).get(0).values();
  }

  @ParameterizedTest
  @CsvSource({"sum, 5, 11", "mean, 2.5, 5.5", "max, 4, 10"})
  void itCombinesTheMembersOfEachTick(String take, double first, double second) {
    begin("aggregates=[{over: pod, take: " + take + "}]");
    send("load{job=x,pod=a}", 0, 1);
    send("load{job=x,pod=a}", 1, 1);
    send("load{job=x,pod=b}", 0, 4);
    send("load{job=x,pod=b}", 1, 10);
    send("load{job=y,pod=c}", 0, 100);
    assertThat(finish(take + "(load){job=x}")).containsExactly(first, second);
  }

  @Test
  void aLostScrapeIsBridgedButAnEndedOrOverdueMemberIsLeftOut() {
    begin("aggregates=[{over: pod}]");
    for (int minute = 0; minute < 8; minute++) {
      send("load{pod=stays}", minute, 1);
    }
    for (int minute : new int[] {0, 1, 3}) {
      send("load{pod=fades}", minute, 10);
    }
    send("load{pod=ends}", 0, 100);
    replay.observe(new Observation("load{pod=ends}", START + MINUTE, 0, Reading.END));
    assertThat(finish("sum(load)")).containsExactly(111, 11, 11, 11, 11, 11, 1, 1);
  }

  @Test
  void countersAreSummedAsRatesSoARestartIsNoDrop() {
    begin("aggregates=[{over: pod}]");
    for (int minute = 0; minute < 10; minute++) {
      send("requests_total{pod=a}", minute, 600_000 + 600 * minute);
      send("requests_total{pod=b}", minute, minute < 5 ? 9e6 + 1200 * minute : 1200 * (minute - 4));
    }
    assertThat(finish("sum(requests_total)")).hasSize(9).containsOnly(30);
    assertThat(tailsOf("sum(requests_total)"))
        .map(detail -> detail.summary().estimate().tail())
        .containsExactly(Tail.UPPER, Tail.LOWER);
  }

  /** The mean of the pods' own 99% quantiles would be above 5. */
  @Test
  void histogramsAreMergedBeforeTheirQuantileIsTaken() {
    begin("aggregates=[{over: pod, take: mean}]");
    for (int minute = 1; minute <= 5; minute++) {
      for (String bound : List.of("1", "10", "+Inf")) {
        send("t_bucket{le=" + bound + ",pod=busy}", minute, 1e6 * minute);
        send("t_bucket{le=" + bound + ",pod=idle}", minute, bound.equals("1") ? 0 : 2000 * minute);
      }
    }
    double[] values = finish("mean(t.p99)");
    assertThat(values).isNotEmpty();
    assertThat(values[values.length - 1]).isCloseTo(0.99, offset(0.01));
  }

  @Test
  void aReplacementPodThatIsSlowFromItsFirstValueAlerts() {
    begin("aggregates=[{over: pod, take: max}]");
    Random random = new Random(1);
    for (int minute = 0; minute < 1030; minute++) {
      boolean replaced = minute >= 1000;
      double latency = 100 + 5 * random.nextGaussian();
      send(
          "latency{pod=" + (replaced ? "new" : "old") + "}", minute, (replaced ? 20 : 1) * latency);
    }
    replay.finish(true);
    assertThat(said)
        .filteredOn(Alert.class::isInstance)
        .map(Alert.class::cast)
        .isNotEmpty()
        .allMatch(alert -> alert.series().equals("max(latency)") && alert.seq() > 1000);
  }

  @Test
  void aSeriesThatIsMadeCanBeInAGroupButInNoOtherAggregate() {
    Plan plan = Given.settings("aggregates=[{over: pod}, {over: job}]", "groups.0.by=job").plan();
    assertThat(plan.wholesOf("sum(load){job=x}"))
        .containsExactly(new WholeId(WholeKind.GROUP, "{job=x}"));
  }

  @Test
  void aLabelFromADottedNameIsTakenOutOfIt() {
    Plan plan = Given.settings("aggregates=[{over: host}]", "labels.patterns={host}.{what}").plan();
    assertThat(plan.wholesOf("a.load.a1"))
        .containsExactly(new WholeId(WholeKind.AGGREGATE, "sum(*.load.a1){what=load.a1}"));
  }

  @Test
  void aColumnWithTheWholeNameIsNoLabelOfTheNewSeries() {
    Plan plan =
        Given.settings("aggregates=[{over: pod}]")
            .withColumns(name -> Map.of("series", name))
            .plan();
    assertThat(plan.wholesOf("load{pod=a}"))
        .containsExactly(new WholeId(WholeKind.AGGREGATE, "sum(load)"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "aggregates=[{take: max}] | aggregates.0 needs the labels",
        "groups=[{match: 'a*'}] | groups.0 needs the labels",
        "groups=[{by: [a, b]}, {by: [b, a]}] | groups.1 would name its groups as groups.0 does",
        "groups=[{by: a, max_members: 5000}] | groups.0.max_members must be between 1 and 2000",
        "groups=[{by: a, every: 0s}] | groups.0.every must be at least"
      })
  void anEntryThatCannotWorkIsRefusedByItsKey(String setting, String words) {
    assertThatThrownBy(() -> Given.settings(setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void aReplayStopsAtAWholeThatIsTooLarge() {
    begin("groups=[{by: job, max_members: 2}]");
    List.of("a", "b", "c").forEach(name -> send(name + "{job=x}", 0, 1));
    assertThatThrownBy(() -> replay.finish(true))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the group {job=x} has more than 2 series");
  }
}
