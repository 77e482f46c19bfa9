package dev.tailwatch.cli;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.file.FileSummary;
import dev.tailwatch.ingest.prometheus.Credentials;
import dev.tailwatch.ingest.prometheus.History;
import dev.tailwatch.ingest.prometheus.Server;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.text.Excerpt;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options by which a command reads a Prometheus server's history in place of a file. */
final class PrometheusOptions {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
  private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(2);

  @Option(
      names = "--prometheus",
      paramLabel = "URL",
      description =
          "In place of a file, read this server's history. To sign in, set"
              + " TAILWATCH_PROMETHEUS_TOKEN, or TAILWATCH_PROMETHEUS_USERNAME and _PASSWORD.")
  private @Nullable String url;

  @Option(names = "--query", paramLabel = "PROMQL", description = "What to ask Prometheus for.")
  private @Nullable String query;

  @Option(
      names = "--since",
      paramLabel = "WHEN",
      description = "Where its history begins: so long ago, as 30d, or at a time, as 2025-03-01.")
  private @Nullable String since;

  @Option(names = "--until", paramLabel = "WHEN", description = "Where it ends (default: now).")
  private @Nullable String until;

  @Option(
      names = "--step",
      paramLabel = "SPAN",
      description = "The time between its values (default: 1m).")
  private @Nullable String step;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "What to call its series, before their labels (default: the metric's name, or else the"
              + " query).")
  private @Nullable String name;

  private long lastReport;

  boolean given() {
    return url != null;
  }

  /** Refuses options that do not go together, before anything is asked. */
  void check() {
    if (given()) {
      query(System.currentTimeMillis());
      server(note -> {});
    } else if (Stream.of(query, since, until, step, name).anyMatch(option -> option != null)) {
      throw new BadInputException(
          "--query, --since, --until, --step and --name go with --prometheus URL");
    }
  }

  /** What is read, in a few words. */
  String title() {
    return name != null
        ? name
        : Excerpt.of(String.valueOf(query).strip().replaceAll("\\s+", " "), 120);
  }

  /** Streams the history, and prints what there is to know of it. */
  FileSummary read(
      CommandSpec command,
      Limits limits,
      PrintWriter err,
      DoubleConsumer progress,
      Consumer<Observation> sink) {
    Consumer<String> notes =
        note -> {
          err.println(note);
          err.flush();
        };
    History history = new History(server(notes), query(System.currentTimeMillis()), limits, notes);
    lastReport = System.nanoTime();
    History.Summary summary;
    try {
      summary = history.read(progress.andThen(done -> report(done, notes)), sink);
    } catch (IOException e) {
      // Picocli hands the cause to the handler of failures.
      throw new ExecutionException(command.commandLine(), String.valueOf(e.getMessage()), e);
    }
    if (Stream.of("--transform", "--config", "--set")
        .noneMatch(command.commandLine().getParseResult()::hasMatchedOption)) {
      summary.series().stream()
          .filter(series -> series.matches("[\\w:]+_(total|count|sum|bucket)(\\{.*)?"))
          .sorted()
          .findFirst()
          .ifPresent(
              series ->
                  notes.accept(
                      Excerpt.of(series, 120)
                          + " is named like a counter, which only rises. Watch a counter with the"
                          + " transform rate."));
    }
    return new FileSummary(
        summary.values(), summary.series().size(), summary.skipped(), false, List.of());
  }

  private void report(double done, Consumer<String> notes) {
    long now = System.nanoTime();
    if (now - lastReport >= PROGRESS_NANOS && done < 1) {
      lastReport = now;
      notes.accept(
          String.format(Locale.ROOT, "Read %.0f%% of the history", Math.floor(100 * done)));
    }
  }

  private Server server(Consumer<String> notes) {
    return new Server(requireNonNull(url), Credentials.from(System.getenv()), FIRST_PAUSE, notes);
  }

  private History.Query query(long nowMillis) {
    if (query == null || query.isBlank() || since == null) {
      throw new BadInputException(
          "--prometheus needs --query and --since, as in --query 'node_load1' --since 30d");
    }
    if (name != null && name.isBlank()) {
      throw new BadInputException("--name must not be empty");
    }
    long stepMillis = ClockOptions.span("--step", step == null ? "1m" : step, "").toMillis();
    if (stepMillis == 0) {
      throw new BadInputException("--step must be at least 1ms");
    }
    History.Query asked =
        new History.Query(
            query,
            moment("--since", since, nowMillis),
            until == null ? nowMillis : Math.min(nowMillis, moment("--until", until, nowMillis)),
            stepMillis,
            name);
    if (asked.points() < 1) {
      throw new BadInputException(
          "--since must be at least one --step before " + (until == null ? "now" : "--until"));
    }
    return asked;
  }

  private static long moment(String option, String text, long nowMillis) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    long micros = Times.iso(bytes, 0, bytes.length);
    return micros != Times.INVALID
        ? Math.floorDiv(micros, 1000)
        : nowMillis
            - ClockOptions.span(option, text, "; a time such as 2025-03-01T12:00Z will also do")
                .toMillis();
  }
}
