package dev.tailwatch.service;

import dev.tailwatch.book.BookRule;
import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.config.EmptyRules;
import dev.tailwatch.config.ServiceSettings;
import dev.tailwatch.config.Settings;
import dev.tailwatch.metrics.Metrics;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.notify.Notifier;
import dev.tailwatch.streams.KafkaFailure;
import dev.tailwatch.streams.KafkaSettings;
import dev.tailwatch.streams.MonitorService;
import dev.tailwatch.streams.TopicSettings;
import dev.tailwatch.text.Excerpt;
import dev.tailwatch.text.Printable;
import dev.tailwatch.web.Admission;
import dev.tailwatch.web.HttpSettings;
import dev.tailwatch.web.OtlpRoute;
import dev.tailwatch.web.RemoteWriteRoute;
import dev.tailwatch.web.WebServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The running service: HTTP, the topology, delivery, and perhaps a broker.
 *
 * @param settings as in force, with the embedded broker's address if there is one
 */
public record Service(Settings settings, Fleet fleet, Notifier notifier, String url) {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  private static final long LOOK_MILLIS = 50;

  /** In this time most series have had a value. */
  private static final Duration FIRST_SCRAPES = Duration.ofMinutes(1);

  /** Where an embedded broker keeps its data, and its port. */
  public record Embedded(Path folder, int port) {
    public static final int USUAL_PORT = 9092;
  }

  /**
   * Starts everything, to be closed with the lifetime.
   *
   * @param load reads the settings with the given ones on top
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The lifetime is told.
  public static Service start(
      Function<Map<String, String>, Settings> load,
      @Nullable Embedded embedded,
      Lifetime lifetime) {
    Settings settings = load.apply(Map.of());
    HttpSettings http = settings.service().http();

    // HTTP comes first: a port in use is then found at once, and probes are answered meanwhile.
    MonitorService monitor = new MonitorService();
    Metrics metrics = lifetime.own(new Metrics(settings.service().metrics(), monitor));
    Inlet inlet = new Inlet();
    Admission admission = new Admission(settings.limits().recordBytes());
    RemoteWriteRoute write =
        http.remoteWrite()
            ? new RemoteWrite(inlet, settings.limits(), metrics.registry()).route(admission)
            : null;
    OtlpRoute otlp =
        http.otlp()
            ? new OtlpRoute(
                admission, new OtlpReceiver(inlet, settings.service(), metrics.registry()))
            : null;
    WebServer web = lifetime.own(WebServer.start(http, monitor, metrics::scrape, write, otlp));

    if (embedded != null) {
      settings = load.apply(startBroker(embedded, settings, lifetime));
    }
    ServiceSettings service = settings.service();
    String host = http.host().contains(":") ? "[" + http.host() + "]" : http.host();
    boolean everywhere = Set.of("0.0.0.0", "::").contains(http.host());
    String advertised =
        http.advertise() != null
            ? http.advertise()
            : (everywhere ? ownAddress() : host) + ":" + web.port();
    lifetime.own(monitor).start(settings.job(), metrics.registry(), advertised);
    monitor.failure().thenAccept(lifetime::fail);

    if (write != null || otlp != null) {
      lifetime.own(inlet).connect(settings.job());
    }
    KafkaSettings kafka = service.kafka();
    Notifier notifier =
        lifetime.own(
            new Notifier(
                service.delivery(),
                kafka.client("consumer"),
                kafka.applicationId(),
                monitor.noticeTopics(),
                metrics.registry(),
                failure -> lifetime.fail(KafkaFailure.explain(failure, kafka))));
    if (!settings.plan().isEmpty()) {
      Settings inForce = settings;
      lifetime.background("empty-rules", unused -> warnOfEmptyRules(inForce, monitor));
    }
    return new Service(
        settings,
        monitor,
        notifier,
        "http://" + (everywhere ? "127.0.0.1" : host) + ":" + web.port() + "/");
  }

  /** Tells once of the groups and aggregates that no series falls under, soon after data came. */
  private static void warnOfEmptyRules(Settings settings, Fleet fleet) throws InterruptedException {
    while (fleet.summaries().isEmpty()) {
      Thread.sleep(1000);
    }
    Thread.sleep(FIRST_SCRAPES.toMillis());
    List<String> names = fleet.summaries().stream().map(it -> it.estimate().series()).toList();
    if (!names.isEmpty()) {
      EmptyRules.of(settings, names).forEach(line -> LOG.warn("on this instance so far, {}", line));
    }
  }

  /** Returns the settings that point the service at the broker. */
  private static Map<String, String> startBroker(
      Embedded embedded, Settings settings, Lifetime lifetime) {
    EmbeddedBroker broker;
    try {
      broker = lifetime.own(EmbeddedBroker.start(embedded.folder(), embedded.port(), Map.of()));
    } catch (IOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    Map<String, String> flags = new HashMap<>();
    flags.put("kafka.bootstrap", broker.bootstrap());
    // As a static member it need not wait, after a crash, for its former self to time out.
    flags.put("kafka.properties.group.instance.id", "embedded");
    if (settings.service().state().dir() == null) {
      flags.put("state.dir", embedded.folder().resolve("state").toString());
    }
    return flags;
  }

  private static String ownAddress() {
    try {
      InetAddress address = InetAddress.getLocalHost();
      return address instanceof Inet4Address ? address.getHostAddress() : address.getHostName();
    } catch (UnknownHostException e) {
      return "127.0.0.1";
    }
  }

  /**
   * Tells where things are, and then that they run, once they do. Returns false if they never did.
   */
  public boolean announce(PrintWriter out, Lifetime lifetime) throws InterruptedException {
    describe(out);
    while (!lifetime.isOver()) {
      if (fleet.health() == Fleet.Health.READY && notifier.isRunning()) {
        out.println("Tailwatch is running. Ctrl-C stops it.");
        return true;
      }
      Thread.sleep(LOOK_MILLIS);
    }
    return false;
  }

  private void describe(PrintWriter out) {
    ServiceSettings service = settings.service();
    TopicSettings topics = service.topics();
    String inputs =
        service.inputs().stream()
            .map(
                input ->
                    input.pattern() != null ? input.pattern() : String.join(", ", topics.of(input)))
            .collect(Collectors.joining(", "));
    out.println("Tailwatch is starting.");
    out.println("  Page     " + url);
    out.println("  Metrics  " + url + "metrics");
    if (service.http().remoteWrite()) {
      out.println(
          "  Takes    " + url + RemoteWriteRoute.PATH.substring(1) + " (Prometheus remote write)");
    }
    if (service.http().otlp()) {
      out.println("  Takes    " + url + "v1/metrics and v1/traces (OTLP)");
    }
    out.println("  Kafka    " + service.kafka().bootstrap());
    out.println("  Reads    " + inputs);
    for (BookRule book : settings.books()) {
      out.println(
          "  Values   "
              + Printable.of(book.name())
              + ", by the prices "
              + Excerpt.list(book.series()));
    }
    out.println("  Writes   " + String.join(", ", settings.job().outputs()));
  }
}
