package dev.tailwatch;

import static dev.tailwatch.RecordLines.count;

import dev.tailwatch.config.ServiceSettings;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.process.Model;
import dev.tailwatch.process.NoiseKind;
import dev.tailwatch.process.Rhythm;
import dev.tailwatch.streams.ObservationProducer;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * What a {@link CrashHarness} sends, with a copy as CSV for the replay.
 *
 * <p>The series are prices under {@code log-return}, out of order within a grace period, with both
 * tails watched and regimes that change, so every part of the state matters to the result. Two more
 * are counts with a season, in a zone with daylight saving, whose days pass within seconds: a crash
 * finds them learning, or with a season to restore.
 */
public final class CrashFeed implements Callable<Integer> {
  static final long FIRST_SECOND = 1_700_000_000L;

  private static final int PRICES = 8;
  private static final ZonedDateTime SEASON_START =
      ZonedDateTime.of(2010, 3, 1, 0, 0, 0, 0, ZoneId.of("Europe/Berlin"));
  private static final List<Seasonal> SEASONAL =
      List.of(
          new Seasonal("seasonal-day", Rhythm.HUMPS, 120),
          new Seasonal("seasonal-week", Rhythm.WEEKENDS, 600));
  static final int SERIES = PRICES + SEASONAL.size();
  private static final int STEPS_PER_SECOND = 400;
  private static final int LEAST_STEPS = 12_000;
  private static final int MOST_STEPS = 600_000;
  static final int REGIME_STEPS = 7000;

  /** The seasonal series leave out so many steps after each regime. */
  private static final int GAP_STEPS = 30;

  private final String bootstrap;
  private final Path copy;
  private final long seed;
  private final Routing routing;
  private volatile boolean enough;

  /** How the records reach the input's partitions. */
  public enum Routing {
    KEYED,
    /** Without keys, each to any partition. */
    SCATTERED
  }

  private record Seasonal(String name, Rhythm rhythm, long stepSeconds) {}

  CrashFeed(String bootstrap, Path copy, long seed, Routing routing) {
    this.bootstrap = bootstrap;
    this.copy = copy;
    this.seed = seed;
    this.routing = routing;
  }

  /** Has the feed end as soon as it is long enough. */
  void finish() {
    enough = true;
  }

  /** Feeds until it is told to finish, and returns how many values each series got. */
  @Override
  public Integer call() throws IOException, InterruptedException {
    Random random = new Random(seed);
    DoubleSupplier[] regimes = {
      Model.parse("student:df=4,scale=0.002").stream(seed),
      Model.parse("garch").stream(seed + 1),
      Model.parse("student:df=3,scale=0.006").stream(seed + 2)
    };
    DoubleSupplier noise =
        Model.parse("student:df=4,scale=20")
            .streamUntil(2L * REGIME_STEPS, Model.parse("student:df=2,scale=20"), seed + 3);
    double[] prices = DoubleStream.generate(() -> 100).limit(PRICES).toArray();
    ServiceSettings service =
        Given.settings(
                "kafka.bootstrap=" + bootstrap,
                "kafka.properties.producer.max.block.ms=600000",
                "kafka.properties.producer.max.in.flight.requests.per.connection=1",
                "kafka.properties.producer.delivery.timeout.ms=600000")
            .service();
    List<Observation> batch = new ArrayList<>();
    int step = 0;
    long began = System.currentTimeMillis();
    try (ObservationProducer producer = new ObservationProducer(service.kafka(), service.topics());
        Producer<String, String> keyless =
            new KafkaProducer<>(
                service.kafka().client("producer"),
                new StringSerializer(),
                new StringSerializer());
        Writer csv = Files.newBufferedWriter(copy)) {
      csv.write("series,time,value\n");
      while (step < LEAST_STEPS || (!enough && step < MOST_STEPS)) {
        List<Observation> due = new ArrayList<>();
        for (int i = 0; i < PRICES; i++) {
          prices[i] *=
              Math.exp(regimes[(step + 700 * i) / REGIME_STEPS % regimes.length].getAsDouble());
          Instant time = Instant.ofEpochSecond(FIRST_SECOND + step + random.nextInt(4));
          due.add(new Observation("series-" + i, Micros.of(time), prices[i]));
        }
        for (Seasonal series : SEASONAL) {
          ZonedDateTime time =
              SEASON_START.plusSeconds(
                  (step + step / REGIME_STEPS * GAP_STEPS) * series.stepSeconds());
          double count =
              NoiseKind.COUNTS.apply(1000, series.rhythm().at(time), noise.getAsDouble());
          due.add(new Observation(series.name(), Micros.of(time.toInstant()), count));
        }
        for (Observation each : due) {
          Instant time = Micros.toInstant(each.timeMicros());
          if (routing == Routing.KEYED) {
            batch.add(each);
          } else {
            // A timestamp for each step, since the order within one millisecond cannot be known.
            String json =
                "{\"name\": \"%s\", \"time\": \"%s\", \"value\": %s}"
                    .formatted(each.series(), time, each.value());
            keyless.send(
                new ProducerRecord<>(
                    service.topics().observations(),
                    random.nextInt(service.topics().partitions()),
                    began + step,
                    null,
                    json));
          }
          csv.write(each.series() + "," + time + "," + each.value() + "\n");
        }
        if (++step % (STEPS_PER_SECOND / 10) == 0) {
          send(batch, producer);
          Thread.sleep(enough ? 0 : 100);
        }
      }
      send(batch, producer);
      producer.flush();
    }
    return step;
  }

  /** Series by series, or an instance with few live series would load one for every record. */
  private static void send(List<Observation> batch, ObservationProducer producer) {
    batch.sort(Comparator.comparing(Observation::series));
    batch.forEach(producer);
    batch.clear();
  }
}
