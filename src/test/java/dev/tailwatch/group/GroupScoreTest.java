package dev.tailwatch.group;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Tail;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What opens an incident, and what does not. */
class GroupScoreTest {
  @Test
  void aHealthyCorrelatedGroupWithHeavyTailsKeepsItsBudgetAndItsFaultsAreFound() {
    SimulatedGroup group = new SimulatedGroup(true, false, 300, 4032, 1);
    List<Said> healthy =
        IntStream.range(0, 40).mapToObj(i -> group.said(i, group.values(i))).toList();

    assertThat(GroupRun.of(healthy).fired()).hasSizeLessThanOrEqualTo(2);
    for (Trials.Fault fault : Trials.Fault.values()) {
      assertThat(Trials.found(group, Trials.hit(group, fault), healthy))
          .as("%s", fault)
          .isGreaterThanOrEqualTo(9);
    }
  }

  @Test
  void oneMemberOfManyIsNamedAlone() {
    Incident incident = new Staged(300, 1000).add(7, 900, 906, -100).run().fired().get(0);

    assertThat(incident.members().get(0).series()).isEqualTo("m7");
    assertThat(incident.members().get(0).tail()).isEqualTo(Tail.LOWER);
    assertThat(incident.summary()).startsWith("1 of 300 series is affected. Moved most: m7 at ");
    assertThat(GroupRun.tickOf(incident, Staged.STEP)).isEqualTo(903);
    assertThat(incident.since().getEpochSecond()).isEqualTo(Said.START_SECONDS + 900 * Staged.STEP);
  }

  @Test
  void aMemberThatLeavesTheOthersWithinItsUsualRangeIsFound() {
    Staged staged = new Staged(20, 2000);
    for (int tick = 0; tick < 2000; tick++) {
      for (int member = 0; member < 20; member++) {
        double side = member == 4 && tick >= 1900 ? -1 : 1;
        staged.add(member, tick, tick + 1, side * 40 * Math.sin(tick / 7.0));
      }
    }
    List<Incident> fired = staged.run().fired();

    assertThat(GroupRun.tickOf(fired.get(0), Staged.STEP)).isBetween(1900, 1915);
    assertThat(fired.get(0).members().get(0).series()).isEqualTo("m4");
  }

  @Test
  void aTailThatIsNotWatchedAndAChangeThatDoesNotMatterOpenNothing() {
    Staged staged = new Staged(10, 1000);
    IntStream.range(0, 10).forEach(member -> staged.add(member, 900, 910, -40));
    assertThat(staged.run().fired()).hasSize(1);

    staged.watchesFalls = false;
    assertThat(staged.story()).isEmpty();

    staged.watchesFalls = true;
    staged.leastChange = 60;
    assertThat(staged.story()).isEmpty();
  }

  @Test
  void aShorterReturnPeriodLowersTheLevel() {
    List<Said> said = new Staged(10, 1000).add(0, 900, 906, 32).said();
    GroupSettings yearly = Staged.settings("return_period: 365d");
    GroupSettings daily = Staged.settings("return_period: 1d");

    assertThat(new GroupRun(yearly).feed(said, tick -> false).fired()).isEmpty();
    assertThat(new GroupRun(daily).feed(said, tick -> false).fired()).hasSize(1);
  }

  @Test
  void aYoungGroupHasNoScoreButReportsAnOutage() {
    SimulatedGroup group = new SimulatedGroup(false, false, 60, 300, 2);
    double[] down = group.values(0);
    Arrays.fill(down, 200, 230, 0);
    GroupRun run = GroupRun.of(List.of(group.said(0, down), group.said(1, group.values(1))));

    assertThat(run.summaries).map(GroupSummary::score).containsOnlyNulls();
    assertThat(run.incidents).map(Incident::resolution).containsExactly(null, Resolution.RETURNED);
    assertThat(GroupRun.tickOf(run.incidents.get(0), 60)).isBetween(200, 210);
  }

  @Test
  void membersMayBeSlowOrJoinLate() {
    Staged staged = new Staged(8, 3000).drop(1, 0, 2000).add(0, 2800, 2830, 100);
    IntStream.range(0, 3000)
        .filter(tick -> tick % 5 != 0)
        .forEach(tick -> staged.drop(0, tick, tick + 1));
    GroupRun run = staged.run();

    assertThat(run.incidents.get(0).members().get(0).series()).isEqualTo("m0");
    assertThat(GroupRun.tickOf(run.incidents.get(0), Staged.STEP)).isBetween(2800, 2815);
    assertThat(staged.story(run)).last().isEqualTo("2835 RETURNED");
  }

  @Test
  void dailyValuesAndNumberedRowsAreJudgedToo() {
    Staged staged = new Staged(5, 1500).add(0, 1400, 1406, 100);
    staged.stepSeconds = 86_400;
    assertThat(staged.run().fired()).hasSize(1);

    staged.stepSeconds = 1;
    staged.startSeconds = 0;
    assertThat(staged.run().fired())
        .singleElement()
        .matches(it -> it.summary().contains("row 1400"));
  }

  @Test
  void theLargestValuesLeaveEveryFigureFiniteAndTheGroupAwake() {
    Staged staged =
        new Staged(3, 1500)
            .add(0, 700, 706, Double.MAX_VALUE)
            .add(1, 700, 706, -Double.MAX_VALUE)
            .add(2, 1400, 1406, 100);
    GroupRun run = staged.run();

    assertThat(run.fired()).hasSize(2);
    assertThat(run.summaries).allMatch(it -> it.score() == null || Double.isFinite(it.score()));
    assertThat(run.incidents)
        .flatMap(Incident::members)
        .allMatch(it -> it.share() > 0 && it.share() <= 1);
  }
}
