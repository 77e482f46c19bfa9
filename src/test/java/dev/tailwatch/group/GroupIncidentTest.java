package dev.tailwatch.group;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Incident;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** An incident from its start to its end. */
class GroupIncidentTest {
  @Test
  void anOutageFiresOnceAndResolvesHalfAnHourAfterItsEnd() {
    Staged staged = new Staged(10, 1000).add(3, 898, 908, 60).add(5, 900, 908, -90);
    GroupRun run = staged.run();

    assertThat(staged.story(run)).containsExactly("900 WARNING", "913 RETURNED");
    assertThat(run.incidents.get(1).id()).isEqualTo(run.incidents.get(0).id());
    assertThat(run.incidents.get(0).summary()).contains("Moved most: m5 at ", "m3 moved first");
    assertThat(run.summaries.get(905).firing()).isEqualTo(run.incidents.get(0));
  }

  @Test
  void oneThatGrowsEscalatesOnceUnderANewId() {
    Staged staged =
        new Staged(10, 1000).add(3, 900, 930, 40).add(3, 912, 930, 400).add(3, 920, 930, 4000);
    GroupRun run = staged.run();

    assertThat(staged.story(run))
        .containsExactly("903 WARNING", "915 SUPERSEDED", "915 CRITICAL", "935 RETURNED");
    assertThat(run.fired()).map(Incident::id).doesNotHaveDuplicates();
    assertThat(run.fired().get(1).since()).isEqualTo(run.fired().get(0).since());
  }

  @Test
  void aNewLevelIsAcceptedAndNeitherBlindsTheGroupNorPagesOnItsReturn() {
    Staged staged = new Staged(10, 2000).add(9, 1200, 1206, 50);
    IntStream.range(0, 5).forEach(member -> staged.add(member, 900, 1600, 50));

    assertThat(staged.story())
        .map(it -> it.split(" ")[1])
        .containsExactly("WARNING", "SUPERSEDED", "CRITICAL", "ACCEPTED", "WARNING", "RETURNED");
  }

  @Test
  void aSeparateEventDuringAStandingIncidentPagesAndLeadsTheNewOne() {
    GroupRun run = new Staged(10, 1100).add(0, 900, 1000, 40).add(9, 940, 946, 50).run();

    Incident second = run.fired().get(1);
    assertThat(GroupRun.tickOf(second, Staged.STEP)).isBetween(940, 943);
    assertThat(second.members()).map(Incident.Member::series).containsExactly("m9", "m0");
    assertThat(GroupRun.tickOf(run.incidents.get(run.incidents.size() - 1), Staged.STEP))
        .isEqualTo(1005);
  }

  @Test
  void aSilenceOfAllOpensOneThatStandsUntilTheyAreBack() {
    Staged staged = new Staged(4, 400);
    for (int member = 0; member < 4; member++) {
      staged
          .drop(member, 50, 300)
          .after
          .put(member, List.of(new Contribution.Silence(staged.micros(55))));
    }
    GroupRun run = staged.run();

    assertThat(staged.story(run)).containsExactly("55 WARNING", "305 RETURNED");
    assertThat(run.incidents.get(0).summary())
        .isEqualTo("4 of 4 series are affected. Silent: m0, m1, m2 and 1 more.");
  }

  @Test
  void aLimitOpensOneThatIsNeverAccepted() {
    Staged staged = new Staged(4, 600);
    Staged.raise(staged.limits[2], Kind.VALUE_AT_RISK, Severity.WARNING, 20, 500);
    GroupRun run = staged.run();

    assertThat(staged.story(run)).containsExactly("20 WARNING", "505 RETURNED");
    assertThat(run.incidents.get(0).members().get(0).alerts()).containsExactly(Kind.VALUE_AT_RISK);
  }

  @Test
  void oneShiftIsNewsInASmallGroupAndALargeOneNeedsSeveral() {
    Staged small = new Staged(10, 1000);
    Staged.raise(small.firing[2], Kind.TAIL_HEAVINESS, Severity.WARNING, 800, 850);
    assertThat(small.run().fired())
        .singleElement()
        .matches(it -> it.summary().endsWith("A heavier tail: m2."));

    Staged large = new Staged(300, 1000);
    Staged.raise(large.firing[0], Kind.CLUSTERING, Severity.WARNING, 400, 1000);
    Staged.raise(large.firing[1], Kind.CLUSTERING, Severity.WARNING, 800, 1000);
    Staged.raise(large.firing[2], Kind.CLUSTERING, Severity.WARNING, 900, 1000);
    Staged.raise(large.firing[3], Kind.CLUSTERING, Severity.WARNING, 900, 1000);
    GroupRun run = large.run();
    assertThat(large.story(run)).containsExactly("900 WARNING");
    assertThat(run.incidents.get(0).members())
        .map(Incident.Member::series)
        .containsExactlyInAnyOrder("m1", "m2", "m3");
  }

  @Test
  void aShiftInTheWakeOfAnIncidentDoesNotPageAgain() {
    Staged staged = new Staged(10, 1200).add(2, 900, 910, 60);
    Staged.raise(staged.firing[2], Kind.TAIL_LEVEL, Severity.WARNING, 1000, 1200);

    assertThat(staged.run().fired()).hasSize(1);
  }

  @Test
  void itExpiresWhenAllMembersHaveEnded() {
    Staged staged = new Staged(3, 910).add(0, 900, 910, 60);
    IntStream.range(0, 3)
        .forEach(
            member -> staged.after.put(member, List.of(new Contribution.End(staged.micros(912)))));

    assertThat(staged.story()).last().isEqualTo("912 EXPIRED");
  }

  @Test
  void aGroupThatIsOverItsSizeSaysSoOnce() {
    GroupSettings three = Staged.settings("max_members: 3");
    Staged staged = new Staged(4, 800).drop(3, 0, 10).drop(3, 500, 800);
    GroupRun run = new GroupRun(three).feed(staged.said(), tick -> false);

    assertThat(staged.story(run)).containsExactly("10 WARNING", "604 RETURNED");
    assertThat(run.incidents.get(0).summary()).contains("more than 3 series", "max_members");
  }

  @Test
  void aRestartAfterEveryTickChangesNothing() {
    Staged staged =
        new Staged(6, 2800)
            .add(0, 700, 1000, 60)
            .add(1, 740, 746, -90)
            .drop(2, 1200, 2000)
            .drop(5, 0, 1600)
            .add(5, 2600, 2620, 300);
    staged.after.put(2, List.of(new Contribution.Silence(staged.micros(1205))));
    Staged.raise(staged.firing[3], Kind.CLUSTERING, Severity.WARNING, 2200, 2300);
    Staged.raise(staged.limits[4], Kind.LOSS, Severity.CRITICAL, 2250, 2251);
    GroupRun steady = staged.run();
    GroupRun restarted = new GroupRun(GroupSettings.DEFAULTS).feed(staged.said(), tick -> true);

    assertThat(steady.fired()).hasSizeGreaterThan(4);
    assertThat(restarted.incidents).isEqualTo(steady.incidents);
    assertThat(restarted.summaries).isEqualTo(steady.summaries);
  }
}
