package dev.tailwatch.streams;

import dev.tailwatch.ingest.record.DecodingStoppedException;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.monitor.state.DamagedStateException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Replaces a failed stream thread, unless the failure is bound to recur or keeps recurring. Then
 * the application stops, so that it never idles while looking healthy.
 */
final class ThreadFailures implements StreamsUncaughtExceptionHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ThreadFailures.class);
  private static final int REPLACEMENTS_A_THREAD = 3;
  private static final Duration PERIOD = Duration.ofMinutes(10);

  private final KafkaSettings kafka;
  private final Supplier<Instant> clock;
  private final Consumer<RuntimeException> fatal;
  private final Deque<Instant> recent = new ArrayDeque<>();

  ThreadFailures(KafkaSettings kafka, Supplier<Instant> clock, Consumer<RuntimeException> fatal) {
    this.kafka = kafka;
    this.clock = clock;
    this.fatal = fatal;
  }

  @Override
  public synchronized StreamThreadExceptionResponse handle(Throwable failure) {
    LOG.debug("a stream thread failed", failure);
    RuntimeException explained = KafkaFailure.explain(failure, kafka);
    Instant now = clock.get();
    recent.removeIf(then -> then.isBefore(now.minus(PERIOD)));
    recent.add(now);
    boolean hopeless =
        explained instanceof BadInputException
            || KafkaFailure.causes(failure)
                .anyMatch(
                    cause ->
                        cause instanceof Error
                            || cause instanceof DamagedStateException
                            || cause instanceof DecodingStoppedException
                            || cause instanceof AuthorizationException
                            || KafkaFailure.isMisfit(cause));
    if (hopeless || recent.size() > REPLACEMENTS_A_THREAD * kafka.threads()) {
      fatal.accept(explained);
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    LOG.warn("replacing a failed stream thread: {}", explained.getMessage());
    // Kafka Streams ends the thread by throwing the failure again, which would print its stack.
    Thread.currentThread().setUncaughtExceptionHandler((thread, told) -> {});
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }
}
