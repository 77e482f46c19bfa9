package dev.tailwatch.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Tap;
import dev.tailwatch.book.Market;
import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Tail;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.stage.SpillFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A book on a real broker, beside a replay of the same prices. */
class BookIT {
  private static final int DAYS = 801;

  @TempDir Path folder;

  private final Market market = new Market(3, DAYS, 1);

  private Settings settings(EmbeddedBroker broker, String positions) throws IOException {
    Path file = Files.writeString(folder.resolve("desk.csv"), positions);
    return Served.settings(
        broker.bootstrap(),
        "book",
        "books.0.file=" + file,
        "books.0.wait=1s",
        "estimate.every=50",
        "estimate.after=200ms",
        "kafka.commit_interval=100ms");
  }

  private void send(Job job, int from, int until) {
    try (Producer<String, String> producer = Served.producer(job)) {
      for (Observation close : market.observations(from, until)) {
        String json =
            "{\"time\": \"%s\", \"value\": %s}"
                .formatted(Micros.toInstant(close.timeMicros()), close.value());
        producer.send(new ProducerRecord<>(job.topics().observations(), close.series(), json));
      }
    }
  }

  /** The estimates by count, and then the last. */
  private List<Estimate> replayed(Settings settings) {
    List<Estimate> estimates = new ArrayList<>();
    Replay replay =
        new Replay(
            settings::forSeries,
            settings.plan(),
            new SpillFile(),
            record -> {
              if (record instanceof Estimate estimate) {
                estimates.add(estimate);
              }
            });
    market.observations(0, DAYS).forEach(replay::observe);
    replay.finish(true);
    replay
        .series()
        .forEach(it -> it.monitor().summaries().forEach(last -> estimates.add(last.estimate())));
    return estimates;
  }

  private static List<Estimate> read(Tap tap) {
    return tap.all().stream()
        .map(json -> RecordJson.read(json.getBytes(UTF_8), Estimate.class))
        .toList();
  }

  private static void awaitRisk(Served served, Tap tap, Estimate expected) {
    served.eventually(
        () ->
            assertThat(read(tap))
                .last()
                .satisfies(
                    last -> {
                      assertThat(last.seq()).isEqualTo(expected.seq());
                      assertThat(last.book().positions()).containsAll(expected.book().positions());
                      assertThat(last.forecast().risk()).isEqualTo(expected.forecast().risk());
                    }));
  }

  @Test
  void restartsAndAChangedFileGiveTheFiguresOfAReplay() throws IOException {
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("broker"), 0, Map.of())) {
      Settings settings =
          settings(broker, "series,quantity,from\nS0,100,\nS1,-50,\nS2,80," + Market.date(620));
      Job job = settings.job();
      Topics.ensureObservations(job.kafka(), job.topics());
      send(job, 0, 590);
      try (Served served = new Served(job)) {
        served.eventually(
            () ->
                assertThat(served.service.detail("desk", Tail.LOWER).map(it -> it.summary().seq()))
                    .hasValue(589L));
      }
      send(job, 590, DAYS);

      try (Tap tap = new Tap(job.kafka(), job.topics().estimates())) {
        try (Served served = new Served(job)) {
          List<Estimate> expected = replayed(settings);
          awaitRisk(served, tap, expected.remove(expected.size() - 1));
          assertThat(read(tap))
              .filteredOn(it -> it.trigger() == Estimate.Trigger.COUNT)
              .isEqualTo(expected);
        }

        String changed = Market.book("value", -1e6, 2e6, 3e6);
        List<Estimate> expected = replayed(settings(broker, changed));
        String log =
            Logged.during(
                () -> {
                  try (Served served = new Served(settings(broker, changed + "NOPE,5").job())) {
                    awaitRisk(served, tap, expected.get(expected.size() - 1));
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                });
        assertThat(log).contains("In the book desk, the risk leaves out \"NOPE\"");
        assertThat(read(tap)).last().extracting(Estimate::note).asString().contains("\"NOPE\"");
      }
    }
  }
}
