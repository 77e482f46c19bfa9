package dev.tailwatch.cli;

import dev.tailwatch.config.Settings;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.service.DemoFeed;
import dev.tailwatch.service.Lifetime;
import dev.tailwatch.streams.ObservationProducer;
import dev.tailwatch.streams.TopicSettings;
import dev.tailwatch.text.Printable;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Sends a file, a server's history or the demo's feed to the observations topic. */
@Command(
    name = "publish",
    description =
        "Sends a file, or Prometheus's history, to the input topic as it is: transforms are the"
            + " service's to apply.",
    footer = {
      "%nExamples:",
      "  tailwatch publish latency.csv --bootstrap localhost:9092",
      "  tailwatch simulate student --n 20000 | tailwatch publish -",
      "  tailwatch publish --prometheus localhost:9090 --query node_load1 --since 14d",
      "  tailwatch publish --demo"
    })
final class PublishCommand extends FileCommand {
  @Option(
      names = "--demo",
      description = "In place of a file, send the demo's simulated series until stopped.")
  private boolean demo;

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      description = "Your Kafka (default: localhost:9092).")
  private @Nullable String bootstrap;

  @Override
  int execute() {
    if (demo == (file != null || files.fromPrometheus())) {
      throw new BadInputException("publish takes either a FILE or --demo or --prometheus");
    }
    String input = demo ? null : files.input(file);
    Settings settings =
        options.load(bootstrap == null ? Map.of() : Map.of("kafka.bootstrap", bootstrap));
    if (input == null) {
      return Lifetime.run(
          failure -> Main.report(failure, err()),
          lifetime -> DemoFeed.start(settings, lifetime, err()));
    }
    if (file != null) {
      requireFile(file);
    }
    send(input, files, settings, err());
    return 0;
  }

  /** Refuses a missing file before time is spent on Kafka. */
  static void requireFile(String file) {
    if (!file.equals("-") && !Files.exists(Path.of(file))) {
      throw new BadInputException(file + ": no such file");
    }
  }

  /** Returns once the broker has the whole file. */
  static void send(String file, FileOptions files, Settings settings, PrintWriter err) {
    TopicSettings topics = settings.service().topics();
    LongAdder sent = new LongAdder();
    try (ObservationProducer producer =
        new ObservationProducer(settings.service().kafka(), topics)) {
      files.read(
          file,
          settings.limits(),
          err,
          fraction -> {},
          settings.job().bySeries(producer).andThen(observation -> sent.increment()));
      producer.flush();
    }
    err.printf(
        Locale.ROOT,
        "Sent %,d %s from %s to %s.%n",
        sent.sum(),
        sent.sum() == 1 ? "value" : "values",
        Printable.of(files.title(file)),
        topics.observations());
    files.missingLabels(settings).ifPresent(note -> err.println(Printable.of(note)));
    if (files.fromPrometheus()) {
      err.println(
          "A series skips the times that it has had, and all history once its window is full of"
              + " later values.");
    }
  }
}
