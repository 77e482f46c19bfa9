package dev.tailwatch.service;

import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.config.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A broker, the service and a feed in one process, on data that is thrown away at the end. */
public final class Demo {
  private Demo() {}

  /**
   * Starts everything, to be closed with the lifetime.
   *
   * @param brokerPort null for the usual one, or any if that is taken
   * @param files sends the user's files; null for the simulated feed
   */
  public static void start(
      Function<Map<String, String>, Settings> load,
      @Nullable Integer brokerPort,
      @Nullable Consumer<Settings> files,
      Lifetime lifetime,
      PrintWriter out)
      throws IOException, InterruptedException {
    Path folder = lifetime.own(new TemporaryFolder("demo")).path();
    int usual = Service.Embedded.USUAL_PORT;
    int port = brokerPort != null ? brokerPort : EmbeddedBroker.isFree(usual) ? usual : 0;
    Service service = Service.start(load, new Service.Embedded(folder, port), lifetime);
    if (!service.announce(out, lifetime)) {
      return;
    }
    out.printf("%nγ is how heavy the tail is: the higher, the wilder the extremes.%n");
    out.printf("θ is how they cluster: at 1 they come alone, at 0.5 in bursts of two.%n%n");

    Settings settings = service.settings();
    Instant from = files == null ? Instant.now().minusSeconds(1) : Instant.MIN;
    lifetime.background("demo-terminal", unused -> DemoTerminal.follow(settings, from, out));
    if (files == null) {
      DemoFeed.start(settings, lifetime, out);
    } else {
      lifetime.background("demo-files", unused -> files.accept(settings));
    }
  }
}
