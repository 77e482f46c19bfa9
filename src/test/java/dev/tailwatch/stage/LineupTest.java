package dev.tailwatch.stage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Contribution;
import dev.tailwatch.monitor.state.PageStore;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LineupTest {
  private final Probe probe = new Probe();

  private static long[] every(long step, long from, long until) {
    return LongStream.iterate(from, at -> at < until, at -> at + step).toArray();
  }

  @Test
  void membersThatAreScrapedAtDifferentMomentsShareATick() {
    probe.add("a", 3, 63, 123);
    probe.add("b", 41, 101, 161);
    probe.drain();
    assertThat(probe.ticks).containsExactly("41: a=3 b=41", "101: a=63 b=101", "161: a=123 b=161");
  }

  @Test
  void aTickFollowsThePaceOfMostMembers() {
    probe.add("fast", every(15, 0, 3600));
    probe.add("a", every(60, 0, 3600));
    probe.add("b", every(60, 0, 3600));
    probe.add("slow", every(300, 0, 3600));
    probe.drain();
    assertThat(probe.ticks)
        .containsSubsequence(
            "3045: a=3000 b=3000 fast=3000,3015,3030,3045 slow=3000",
            "3105: a=3060 b=3060 fast=3060,3075,3090,3105");
  }

  @Test
  void aValueThatComesAMomentEarlyGoesToTheNextTick() {
    probe.add("a", 0, 60, 120, 179, 240);
    probe.drain();
    assertThat(probe.ticks).endsWith("120: a=120", "180: a=179", "240: a=240");
  }

  @Test
  void dailyClosesOfSeveralZonesShareTheirDateAndAWeekendHasNoTick() {
    long hour = 3600;
    probe.add("tokyo", 6 * hour, 78 * hour, 102 * hour);
    probe.add("york", 21 * hour, 93 * hour, 117 * hour);
    probe.drain();
    assertThat(probe.ticks).hasSize(3).allMatch(tick -> tick.matches(".*tokyo=\\d+ york=\\d+"));
  }

  @Test
  void oneTimeFromAClockFarAheadOrBehindBlocksNothing() {
    probe.add("a", 600, 660, 720, 1_000_000_000, 780, 840, 900);
    probe.add("b", 600, 660, 720, 780, 5, 840, 900);
    probe.drain();
    assertThat(probe.ticks).hasSize(6).endsWith("900: a=900 b=900");
  }

  @Test
  void aMemberThatHasBeenGoneForADayLeavesItsSlotToAnother() {
    probe.add("stays", every(300, 0, 200_000));
    probe.add("old", 0, 300);
    probe.add("new", 150_000);
    probe.drain();
    assertThat(probe.inFull).filteredOn(tick -> tick.contains("][0]")).hasSize(1);
    assertThat(probe.inFull).anyMatch(tick -> tick.contains("[new0true"));
  }

  @Test
  void seriesBeyondTheLimitAreRefusedByName() {
    Probe small = new Probe(new Timing(null, null, 2));
    List.of("c", "a", "b").forEach(name -> small.add(name, 0, 60));
    small.drain();
    assertThat(small.ticks).containsExactly("0: a=0 b=0", "60: a=60 b=60");
    assertThat(small.whole.isOverfull()).isTrue();
    assertThat(small.whole.overfull()).contains("more than 2 series", "max_members");
  }

  @Test
  void aBacklogIsKeptInPagesWhichGoOnceTheyAreRead() {
    probe.add("a", every(1, 0, 5000));
    probe.restart();
    assertThat(probe.store.pages).hasSizeGreaterThan(20);
    assertThat(probe.store.pages.values()).allMatch(page -> page.length <= 4096);
    probe.drain();
    probe.restart();
    assertThat(probe.ticks).hasSize(5000);
    assertThat(probe.store.pages).hasSize(3);
  }

  @Test
  void aSpillFileGivesBackWhatDidNotFitTheHeap() throws IOException {
    try (SpillFile spill = new SpillFile(3)) {
      PageStore one = spill.pages();
      PageStore other = spill.pages();
      one.put(1, new byte[] {1, 2});
      other.put(1, new byte[] {3, 4});
      one.put(2, new byte[] {5, 6, 7});
      assertThat(List.of(one.get(2), other.get(1), one.get(1)))
          .containsExactly(new byte[] {5, 6, 7}, new byte[] {3, 4}, new byte[] {1, 2});
    }
  }

  /**
   * The service hears the members in any order and far apart, and restarts; a replay has them all.
   */
  @Property(tries = 60, seed = "1")
  void aBacklogGivesTheTicksOfAReplayWhateverTheOrderAndTheRestarts(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, Deque<Contribution>> members = new TreeMap<>();
    for (int i = 0; i < 2 + random.nextInt(8); i++) {
      members.put("m" + i, history(random));
    }
    Probe replay = new Probe();
    members.forEach((name, said) -> said.forEach(one -> replay.add(name, one)));
    replay.drain();

    Probe live = new Probe();
    long heardMillis = live.nowMillis;
    List<String> names = new ArrayList<>(members.keySet());
    while (!names.isEmpty()) {
      String name = names.get(random.nextInt(names.size()));
      for (int n = random.nextInt(400); n > 0 && !members.get(name).isEmpty(); n--) {
        live.add(name, members.get(name).remove());
      }
      names.removeIf(it -> members.get(it).isEmpty());
      live.nowMillis += 600_000;
      live.whole.advance(heardMillis, live.nowMillis, () -> true);
      if (random.nextInt(4) == 0) {
        live.restart();
      }
    }
    for (int rounds = 0; live.whole.isHolding(); rounds++) {
      assertThat(rounds).isLessThan(1000);
      live.nowMillis += 600_000;
      live.whole.advance(live.nowMillis, live.nowMillis, () -> random.nextInt(300) > 0);
      if (random.nextInt(10) == 0) {
        live.restart();
      }
    }
    assertThat(live.late).isZero();
    assertThat(live.inFull).isEqualTo(replay.inFull);
  }

  private static Deque<Contribution> history(Random random) {
    Deque<Contribution> said = new ArrayDeque<>();
    long pace = List.of(60, 300, 300, 300, 1500).get(random.nextInt(5));
    long at = random.nextInt(3) == 0 ? random.nextInt(200_000) : random.nextInt(300);
    for (int n = 2 + random.nextInt(700); n > 0; n--) {
      at += random.nextInt(100) == 0 ? 100_000 : pace + random.nextInt(5) - 2;
      said.add(new Contribution.Value(at * Probe.SECOND, n));
    }
    if (random.nextBoolean()) {
      said.add(new Contribution.End((at + pace) * Probe.SECOND));
    }
    return said;
  }

  /** Three members at one value a minute, live, up to the tick at 540 s. */
  private static Probe running(Probe probe) {
    for (long at = 0; at < 600; at += 60) {
      minute(probe, at, "a", "b", "c");
    }
    assertThat(probe.ticks).hasSize(10);
    probe.ticks.clear();
    return probe;
  }

  private static void minute(Probe probe, long at, String... members) {
    List.of(members).forEach(name -> probe.add(name, at));
    probe.pass(Duration.ofMinutes(1));
  }

  @Test
  void aLiveTickIsCutWithinSecondsOfItsLastValue() {
    running(probe).add("a", 600);
    probe.add("b", 600);
    probe.pass(Duration.ofSeconds(40));
    assertThat(probe.ticks).isEmpty();
    probe.add("c", 640);
    probe.pass(Duration.ofSeconds(2));
    assertThat(probe.ticks).containsExactly("640: a=600 b=600 c=640");
  }

  @Test
  void aSilentMemberHoldsItsWholeBackOnceAndForTheStatedTime() {
    Probe stated = running(new Probe(new Timing(null, Duration.ofSeconds(20), 10)));
    stated.add("a", 600);
    stated.add("b", 600);
    stated.pass(Duration.ofSeconds(19));
    assertThat(stated.ticks).isEmpty();
    stated.pass(Duration.ofSeconds(4));
    assertThat(stated.ticks).hasSize(1);
    stated.restart();
    stated.add("a", 660);
    stated.add("b", 660);
    stated.pass(Duration.ofSeconds(2));
    assertThat(stated.ticks).hasSize(2);

    stated.add("c", 600, 720);
    stated.add("a", 720);
    stated.pass(Duration.ofSeconds(5));
    stated.add("b", 720);
    stated.pass(Duration.ofSeconds(2));
    assertThat(stated.ticks).endsWith("720: a=720 b=720 c=600,720");
    assertThat(stated.late).isOne();
  }

  @Test
  void aWholeGoesOnWhenMostMembersFallSilent() {
    running(probe);
    for (long at = 600; at < 780; at += 60) {
      minute(probe, at, "a");
    }
    assertThat(probe.ticks).containsExactly("600: a=600", "660: a=660", "720: a=720");
  }

  @Test
  void neitherAnEndedNorASlowMemberIsWaitedFor() {
    for (long at = 0; at <= 1200; at += 60) {
      if (at % 600 == 0) {
        probe.add("slow", at);
      }
      minute(probe, at, "a", "b", "c");
    }
    probe.add("c", new Contribution.End(1260 * Probe.SECOND));
    minute(probe, 1260, "a", "b");
    probe.add("a", 1320);
    probe.add("b", 1320);
    probe.pass(Duration.ofSeconds(2));
    assertThat(probe.ticks).endsWith("1260: a=1260 b=1260 c=End", "1320: a=1320 b=1320");
  }

  @Test
  void aMemberWhoseClockIsAnHourOffNeitherDelaysNorHurriesTheOthers() {
    for (long at = 7200; at < 9000; at += 60) {
      probe.add("ahead", at + 3600);
      probe.add("behind", at - 3600);
      minute(probe, at, "a", "b", "c");
    }
    assertThat(probe.ticks.get(probe.ticks.size() - 1)).startsWith("8940: a=8940 b=8940 behind=");
  }

  @Test
  void aMemberThatJoinsWithAClockAYearBehindIsNeverWaitedFor() {
    running(probe);
    for (long at = 600; at < 1200; at += 60) {
      probe.add("behind", at - 365 * 86_400);
      minute(probe, at, "a", "b", "c");
      assertThat(probe.ticks).last().asString().startsWith(at + ":");
    }
  }

  @Test
  void aWholeFollowsWhenTheClocksOfItsMembersAreSetBack() {
    running(probe);
    for (long at = -86_400; at < -84_000; at += 60) {
      minute(probe, at, "a", "b", "c");
    }
    assertThat(probe.ticks).endsWith("-84060: a=-84060 b=-84060 c=-84060");
  }

  @Test
  void aHistoryThatIsSentSeriesBySeriesIsLinedUpWhole() {
    for (String name : List.of("a", "b", "c", "d")) {
      probe.add(name, every(60, 0, 6000));
      probe.pass(Duration.ofSeconds(45));
    }
    probe.pass(Duration.ofSeconds(20));
    assertThat(probe.ticks).hasSize(100).first().isEqualTo("0: a=0 b=0 c=0 d=0");
  }

  @Test
  void membersThatKeepJoiningLiveDoNotKeepAWholeFromBeginning() {
    for (long at = 0; at < 150; at += 10) {
      probe.add("stays", at);
      for (long since = 0; since <= at; since += 10) {
        probe.add("since" + since, at);
      }
      probe.pass(Duration.ofSeconds(10));
    }
    assertThat(probe.ticks).hasSize(15);
  }
}
