package dev.tailwatch.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.Tap;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.streams.ConsumeOnly;
import dev.tailwatch.streams.Job;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.kafka.streams.KafkaStreams;

/**
 * The whole topology on 1000 series of JSON: on a backlog, against a topology that only consumes;
 * and live at 10,000 records a second. An argument {@code backlog} or {@code live} runs that part
 * alone.
 */
public final class Throughput {
  private static final String TOPIC = "load";
  private static final int SERIES = 1000;
  private static final int EACH = 12_000;
  private static final int ROUNDS = Integer.getInteger("rounds", 3);
  private static final int LIVE_PER_SECOND = 10_000;
  private static final int LIVE_SECONDS = 50;
  private static final int EXTREMES = 500;

  private Throughput() {}

  public static void main(String[] args) throws Exception {
    List<String> parts = args.length == 0 ? List.of("backlog", "live") : List.of(args);
    try (Rig rig = new Rig()) {
      long total =
          rig.fill(TOPIC, Rig.names(SERIES), EACH, System.currentTimeMillis() - 100L * EACH, 100);
      if (parts.contains("backlog")) {
        backlog(rig, total);
      }
      if (parts.contains("live")) {
        live(rig, total);
      }
    }
  }

  private static void backlog(Rig rig, long total) throws Exception {
    Rig.row(
        "| Threads | Consume only, records/s | Tailwatch, records/s | Ratio (median; range) |"
            + " Changelog bytes an observation |");
    Rig.row("|--:|--:|--:|--:|--:|");
    for (int threads = 1; threads <= 2; threads++) {
      double[] plain = new double[ROUNDS];
      double[] full = new double[ROUNDS];
      double[] ratios = new double[ROUNDS];
      String application = "";
      for (int round = 0; round < ROUNDS; round++) {
        application = "backlog-" + threads + "-" + round;
        LongAdder consumed = new LongAdder();
        try (KafkaStreams streams =
            ConsumeOnly.start(
                rig.job("plain-" + application, TOPIC, "kafka.threads=" + threads), consumed)) {
          plain[round] = rate(consumed::sum, total);
        }
        try (Rig.Running running =
            Rig.Running.start(
                rig.job(application, TOPIC, "kafka.threads=" + threads, Rig.UNCOMPACTED))) {
          full[round] = rate(running::records, total);
        }
        ratios[round] = full[round] / plain[round];
      }
      Rig.row(
          "| %d | %,.0f | %,.0f | %s | %.1f |",
          threads,
          StatUtils.percentile(plain, 50),
          StatUtils.percentile(full, 50),
          Rig.medianAndRange(ratios),
          (double) rig.changelogBytes(application) / total);
    }
  }

  /** The first third warms up. The last twentieth is left out, as threads run dry unevenly. */
  private static double rate(LongSupplier count, long total) throws InterruptedException {
    double from = Rig.secondsAt(count, total / 3);
    long before = count.getAsLong();
    double to = Rig.secondsAt(count, total - total / 20);
    double rate = (count.getAsLong() - before) / (to - from);
    Rig.secondsAt(count, total);
    return rate;
  }

  private static void live(Rig rig, long total) throws Exception {
    Job job = rig.job("live", TOPIC, Rig.UNCOMPACTED, "topics.alerts=live-alerts");
    try (Rig.Running running = Rig.Running.start(job);
        Tap alerts = new Tap(rig.bootstrap(), "live-alerts")) {
      Rig.secondsAt(running::records, total);
      pace(rig, 5, Map.of());
      long before = rig.changelogBytes("live");
      pace(rig, LIVE_SECONDS, Map.of());
      double bytes =
          (double) (rig.changelogBytes("live") - before) / (LIVE_SECONDS * LIVE_PER_SECOND);

      Map<String, Long> sentNanos = new ConcurrentHashMap<>();
      IntStream.range(0, EXTREMES).forEach(series -> sentNanos.put(Rig.name(series), 0L));
      while (!alerts.next().isEmpty()) {
        // Alerts on the backlog are of no interest.
        Thread.onSpinWait();
      }
      Instant start = Instant.now();
      CompletableFuture<Void> load =
          CompletableFuture.runAsync(() -> pace(rig, LIVE_SECONDS + 5, sentNanos));
      List<Double> delays = new ArrayList<>();
      while (!load.isDone()) {
        for (String json : alerts.next()) {
          Alert alert = RecordJson.read(json.getBytes(UTF_8), Alert.class);
          long sent = sentNanos.getOrDefault(alert.series(), 0L);
          boolean staged =
              alert.kind() == Alert.Kind.EXTREME_EVENT
                  && alert.state() == Alert.State.FIRING
                  && alert.after() > 1e5;
          if (staged && sent != 0 && alert.time().isAfter(start)) {
            delays.add((System.nanoTime() - sent) / 1e6);
          }
        }
      }
      double[] millis = delays.stream().mapToDouble(delay -> delay).toArray();
      Rig.row(
          "%n| Live, 10,000 records/s | Changelog bytes an observation | Alerts timed | p50, ms |"
              + " p99, ms | Commit interval, ms |");
      Rig.row("|---|--:|--:|--:|--:|--:|");
      Rig.row(
          "| 1 thread | %.1f | %d of %d | %.0f | %.0f | %d |",
          bytes,
          millis.length,
          EXTREMES,
          StatUtils.percentile(millis, 50),
          StatUtils.percentile(millis, 99),
          job.kafka().commitInterval().toMillis());
    }
  }

  /** Sends evenly. Every 1001st record, the next series of {@code extremes} gets a huge value. */
  private static void pace(Rig rig, int seconds, Map<String, Long> extremes) {
    long start = System.nanoTime();
    for (int sent = 0; sent < seconds * LIVE_PER_SECOND; sent++) {
      LockSupport.parkNanos(
          sent % 50 == 0
              ? start + sent * (1_000_000_000L / LIVE_PER_SECOND) - System.nanoTime()
              : 0);
      String series = Rig.name(sent % SERIES);
      boolean extreme = sent % (SERIES + 1) == 0 && extremes.containsKey(series);
      if (extreme) {
        extremes.put(series, System.nanoTime());
      }
      rig.send(TOPIC, series, System.currentTimeMillis(), extreme ? "1e6" : rig.ordinaryValue());
    }
  }
}
