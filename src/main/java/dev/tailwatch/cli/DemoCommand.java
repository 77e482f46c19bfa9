package dev.tailwatch.cli;

import dev.tailwatch.config.ServiceSettings;
import dev.tailwatch.config.Settings;
import dev.tailwatch.service.Demo;
import dev.tailwatch.service.DemoGroup;
import dev.tailwatch.service.Lifetime;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs everything in one process, on data that is thrown away at the end. */
@Command(
    name = "demo",
    description =
        "Runs a broker, the monitor and a simulated feed with staged shifts, or your files.",
    footer = {
      "%nExamples:",
      "  tailwatch demo",
      "  tailwatch demo servers.csv --group-by host",
      "  tailwatch demo prices.csv --transform log-return --tail lower"
    })
final class DemoCommand implements Callable<Integer> {
  private static final String FILE_WAIT = "5s";

  @Spec private CommandSpec spec;
  @Mixin private SettingsOptions options;
  @Mixin private FileOptions fileOptions;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..*",
      description = "Files to send in place of the simulated feed.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The port of the page and the metrics (default: 8080; 0 for any).")
  private @Nullable Integer port;

  @Option(
      names = "--broker-port",
      paramLabel = "P",
      description = "The broker's port (default: 9092, or any if that is taken).")
  private @Nullable Integer brokerPort;

  @Override
  public Integer call() {
    if (fileOptions.wantsLayout()) {
      return fileOptions.printLayout(files, options.load());
    }
    files.forEach(PublishCommand::requireFile);
    files.replaceAll(fileOptions::input);
    if (files.isEmpty() && fileOptions.fromPrometheus()) {
      files.add(fileOptions.input(null));
    }
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Consumer<Settings> send =
        settings -> files.forEach(file -> PublishCommand.send(file, fileOptions, settings, err));
    return Lifetime.run(
        failure -> Main.report(failure, err),
        lifetime ->
            Demo.start(this::load, brokerPort, files.isEmpty() ? null : send, lifetime, out));
  }

  private Settings load(Map<String, String> above) {
    Map<String, String> flags = new HashMap<>(above);
    SettingsOptions.putIfGiven(flags, "http.port", port);
    if (files.isEmpty()) {
      return options.load(Map.of("groups", DemoGroup.SETTING), flags);
    }
    Map<String, String> beneath = Map.of("estimate.after", "2s");
    ServiceSettings given = options.load(beneath, flags).service();
    // A file has no stragglers, so its groups and aggregates need not wait minutes to begin.
    for (int i = 0; i < given.groups().size(); i++) {
      if (given.groups().get(i).patience() == null) {
        flags.put("groups." + i + ".wait", FILE_WAIT);
      }
    }
    for (int i = 0; i < given.aggregates().size(); i++) {
      if (given.aggregates().get(i).patience() == null) {
        flags.put("aggregates." + i + ".wait", FILE_WAIT);
      }
    }
    return fileOptions.label(options.load(beneath, flags));
  }
}
