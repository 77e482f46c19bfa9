package dev.tailwatch.cli;

import dev.tailwatch.book.BookRule;
import dev.tailwatch.config.Settings;
import dev.tailwatch.config.SettingsLoader;
import dev.tailwatch.group.GroupSettings;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.service.Logging;
import dev.tailwatch.text.Printable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options by which every command takes settings. Loading them sets the level of the log. */
final class SettingsOptions {
  private static final Set<String> WITH_GROUPS = Set.of("replay", "run", "demo", "settings");

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML settings file; config/tailwatch.yml shows every key.")
  private @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "key=value",
      description = "One setting, such as window.size=2000. May be repeated.")
  private Map<String, String> set = new LinkedHashMap<>();

  @Option(
      names = "--transform",
      paramLabel = "T",
      description =
          "none (default, unless a metric's type says rate), log-return for prices, diff, or rate.")
  private @Nullable String transform;

  @Option(
      names = "--tail",
      paramLabel = "SIDE",
      description =
          "upper (default, unless a metric's type says more), lower for losses, absolute, or both.")
  private @Nullable String tail;

  @Option(
      names = "--origin",
      paramLabel = "O",
      description = "From where excesses are measured: auto (default), zero or median.")
  private @Nullable String origin;

  @Option(
      names = "--baseline",
      paramLabel = "B",
      description =
          "auto (default) takes out seasons and drift before the tail is measured; none does not.")
  private @Nullable String baseline;

  @Option(
      names = "--group-by",
      paramLabel = "LABEL[,LABEL]",
      description =
          "Judge the series that share these labels together, with one incident for them all."
              + " May be repeated. For replay, run and demo.")
  private List<String> groupBy = new ArrayList<>();

  @Option(
      names = "--book",
      paramLabel = "FILE",
      description =
          "Positions, with the columns series,value. Their profit and loss is watched in place of"
              + " the raw prices. May be repeated.")
  private List<String> books = new ArrayList<>();

  @Option(
      names = "--horizon",
      paramLabel = "N",
      description = "Forecast the risk of the sum of the next N observations (default: 1).")
  private @Nullable String horizon;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** A command may load its settings more than once. */
  private final Set<String> warned = new HashSet<>();

  Settings load() {
    return load(Map.of());
  }

  /** With a command's own flags, by dotted key, on top. */
  Settings load(Map<String, String> moreOverrides) {
    return load(Map.of(), moreOverrides);
  }

  /** With {@code beneath} as further defaults, unless a file is given, and {@code above} on top. */
  Settings load(Map<String, String> beneath, Map<String, String> above) {
    if (!groupBy.isEmpty() && !WITH_GROUPS.contains(command.name())) {
      throw new BadInputException(
          command.name() + " takes each series alone; --group-by is for replay, run and demo");
    }
    Map<String, String> flags = new LinkedHashMap<>(config == null ? beneath : Map.of());
    flags.putAll(set);
    putIfGiven(flags, "transform", transform);
    putIfGiven(flags, "tail", tail);
    putIfGiven(flags, "origin", origin);
    putIfGiven(flags, "baseline", baseline);
    putIfGiven(flags, "horizon", horizon);
    for (String labels : groupBy) {
      List<GroupSettings> groups =
          SettingsLoader.load(config, System.getenv(), flags, books).service().groups();
      Set<String> by = Set.copyOf(List.of(labels.strip().split(" *, *")));
      if (groups.stream().noneMatch(it -> it.name().isEmpty() && by.equals(Set.copyOf(it.by())))) {
        flags.put("groups." + groups.size() + ".by", labels);
      }
    }
    flags.putAll(above);
    Settings settings = SettingsLoader.load(config, System.getenv(), flags, books);
    for (BookRule book : settings.books()) {
      book.notes().stream().filter(warned::add).forEach(command.commandLine().getErr()::println);
    }
    Logging.apply(settings.service().log());
    for (String warning : settings.warnings()) {
      if (warned.add(warning)) {
        command.commandLine().getErr().println("Warning: " + Printable.of(warning) + ".");
      }
    }
    return settings;
  }

  boolean namesBooks() {
    return !books.isEmpty();
  }

  static void putIfGiven(Map<String, String> flags, String key, @Nullable Object value) {
    if (value != null) {
      flags.put(key, value.toString());
    }
  }
}
