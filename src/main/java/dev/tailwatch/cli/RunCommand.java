package dev.tailwatch.cli;

import dev.tailwatch.config.Settings;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.service.Lifetime;
import dev.tailwatch.service.Service;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the service. */
@Command(
    name = "run",
    description = "Runs the monitor on your Kafka, or on an embedded broker.",
    footer = {
      "%nExamples:",
      "  tailwatch run --bootstrap kafka-1:9092 --config tailwatch.yml",
      "  tailwatch run --embedded ./data --transform log-return --tail both",
      "  tailwatch run --bootstrap kafka-1:9093 \\",
      "      --set kafka.properties.security.protocol=SSL"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private SettingsOptions settings;

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      description = "Your Kafka (default: localhost:9092).")
  private @Nullable String bootstrap;

  @Option(
      names = "--embedded",
      paramLabel = "DIR",
      description = "Start a broker on loopback that keeps its data in DIR.")
  private @Nullable Path embedded;

  @Option(
      names = "--broker-port",
      paramLabel = "P",
      description = "The embedded broker's port (default: 9092; 0 for any).")
  private @Nullable Integer brokerPort;

  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The port of the page and the metrics (default: 8080; 0 for any).")
  private @Nullable Integer port;

  @Override
  public Integer call() {
    if (embedded != null && bootstrap != null) {
      throw new BadInputException(
          "--embedded starts its own broker, so it cannot go with --bootstrap");
    }
    if (embedded == null && brokerPort != null) {
      throw new BadInputException(
          "--broker-port goes with --embedded; for your own Kafka, use --bootstrap");
    }
    Service.Embedded broker =
        embedded == null
            ? null
            : new Service.Embedded(
                embedded, brokerPort == null ? Service.Embedded.USUAL_PORT : brokerPort);
    PrintWriter err = spec.commandLine().getErr();
    return Lifetime.run(
        failure -> Main.report(failure, err),
        lifetime -> Service.start(this::load, broker, lifetime).announce(err, lifetime));
  }

  private Settings load(Map<String, String> above) {
    Map<String, String> flags = new HashMap<>(above);
    SettingsOptions.putIfGiven(flags, "kafka.bootstrap", bootstrap);
    SettingsOptions.putIfGiven(flags, "http.port", port);
    return settings.load(flags);
  }
}
