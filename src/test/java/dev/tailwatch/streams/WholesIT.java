package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Tap;
import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.stage.SpillFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Groups and aggregates on a real broker, beside a replay of the same values. */
class WholesIT {
  private static final Instant START = Instant.parse("2024-03-04T00:00:00Z");
  private static final int MINUTES = 3000;
  private static final int FIRST_FAULT = 2000;
  private static final int LAST_FAULT = MINUTES - 10;
  private static final String GROUPS = "groups=[{by: host, wait: 1s}]";
  private static final String AGGREGATES = "aggregates=[{over: disk, wait: 1s}]";
  private static final String QUICK = "kafka.commit_interval=100ms";

  @TempDir static Path folder;
  private static EmbeddedBroker broker;

  @BeforeAll
  static void start() throws IOException {
    broker = EmbeddedBroker.start(folder, 0, Map.of());
  }

  @AfterAll
  static void stop() throws IOException {
    broker.close();
  }

  /** Two hosts of six disks, all of which go wrong twice; the second time until the end. */
  private static List<Observation> history(int from, int until) {
    Random random = new Random(1);
    List<Observation> all = new ArrayList<>();
    for (int minute = 0; minute < until; minute++) {
      boolean fault = minute / 10 == FIRST_FAULT / 10 || minute >= LAST_FAULT;
      for (int i = 0; i < 12; i++) {
        double value = (fault ? 500 : 100) + 5 * random.nextGaussian();
        String name = "wait{disk=" + i / 2 + ",host=" + i % 2 + "}";
        if (minute >= from) {
          all.add(new Observation(name, Micros.of(START.plusSeconds(60L * minute + i)), value));
        }
      }
    }
    return all;
  }

  private static Map<String, List<Incident>> byGroup(List<Incident> incidents) {
    return incidents.stream().collect(Collectors.groupingBy(Incident::group));
  }

  private static Map<String, List<Incident>> replayed(Settings settings) {
    List<Incident> incidents = new ArrayList<>();
    Replay replay =
        new Replay(
            settings::forSeries,
            settings.plan(),
            new SpillFile(),
            record -> {
              if (record instanceof Incident incident) {
                incidents.add(incident);
              }
            });
    history(0, MINUTES).forEach(replay::observe);
    replay.finish(true);
    assertThat(incidents).filteredOn(it -> it.state() == Alert.State.RESOLVED).isNotEmpty();
    return byGroup(incidents);
  }

  private static Map<String, List<Incident>> read(Tap tap) {
    return byGroup(
        tap.all().stream()
            .map(json -> RecordJson.read(json.getBytes(StandardCharsets.UTF_8), Incident.class))
            .toList());
  }

  private static void send(Job job, List<Observation> values, boolean keyed) {
    Random random = new Random(2);
    long began = System.currentTimeMillis() - values.size();
    try (Producer<String, String> producer = Served.producer(job)) {
      for (int i = 0; i < values.size(); i++) {
        Observation each = values.get(i);
        String json =
            "{\"name\": \"%s\", \"time\": \"%s\", \"value\": %s}"
                .formatted(each.series(), Micros.toInstant(each.timeMicros()), each.value());
        String topic = job.topics().observations();
        producer.send(
            keyed
                ? new ProducerRecord<>(topic, each.series(), json)
                : new ProducerRecord<>(topic, random.nextInt(4), began + i, null, json));
      }
    }
  }

  private static void awaitTick(Served served, int minute) {
    served.eventually(
        () ->
            assertThat(served.service.groups())
                .hasSize(2)
                .allMatch(group -> !group.time().isBefore(START.plusSeconds(60L * minute))));
  }

  @Test
  void aBacklogSortedBySeriesAndARestartGiveTheIncidentsOfAReplay() {
    Settings settings = Served.settings(broker.bootstrap(), "keyed", GROUPS, AGGREGATES, QUICK);
    Job job = settings.job();
    Topics.ensureObservations(job.kafka(), job.topics());
    List<Observation> first = history(0, FIRST_FAULT + 5);
    first.sort(Comparator.comparing(Observation::series));
    send(job, first, true);
    try (Served served = new Served(job)) {
      awaitTick(served, FIRST_FAULT + 4);
      assertThat(served.service.groups()).allMatch(it -> it.firing() != null && it.size() == 7);
    }
    send(job, history(FIRST_FAULT + 5, MINUTES), true);

    try (Tap tap = new Tap(job.kafka(), job.topics().incidents())) {
      try (Served served = new Served(job)) {
        awaitTick(served, MINUTES - 1);
        Map<String, List<Incident>> expected = replayed(settings);
        served.eventually(() -> assertThat(read(tap)).isEqualTo(expected));
        assertThat(served.awaitWindow("sum(wait){host=0}", MINUTES)).hasSize(MINUTES);
        assertThat(served.service.pastOf("{host=0}").incidents()).isNotEmpty();
        assertThat(served.meters.get("tailwatch.late.member.values").counter().count()).isZero();
      }

      try (Served ungrouped = new Served(Served.settings(broker.bootstrap(), "keyed").job())) {
        ungrouped.eventually(
            () ->
                assertThat(read(tap).values())
                    .map(records -> records.get(records.size() - 1).resolution())
                    .containsExactly(Alert.Resolution.DISABLED, Alert.Resolution.DISABLED));
        assertThat(ungrouped.service.noticeTopics()).contains(job.topics().incidents());
        assertThat(ungrouped.service.groups()).map(GroupSummary::group).isEmpty();
      }
    }
  }

  @Test
  void aKeylessBacklogOnTwoThreadsGivesThemToo() {
    Settings settings =
        Served.settings(
            broker.bootstrap(),
            "keyless",
            GROUPS,
            QUICK,
            "inputs.0.series=name",
            "kafka.threads=2");
    Job job = settings.job();
    Topics.ensureObservations(job.kafka(), job.topics());
    send(job, history(0, MINUTES), false);
    try (Served served = new Served(job);
        Tap tap = new Tap(job.kafka(), job.topics().incidents())) {
      awaitTick(served, MINUTES - 1);
      Map<String, List<Incident>> expected = replayed(settings);
      served.eventually(() -> assertThat(read(tap)).isEqualTo(expected));
    }
  }
}
