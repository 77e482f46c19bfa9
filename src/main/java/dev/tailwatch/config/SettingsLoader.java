package dev.tailwatch.config;

import dev.tailwatch.book.BookRule;
import dev.tailwatch.book.BookSettings;
import dev.tailwatch.ingest.prometheus.Credentials;
import dev.tailwatch.ingest.record.InputSettings;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.text.Labelling;
import dev.tailwatch.text.NamePattern;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the defaults, then a YAML file, then {@code TAILWATCH_*} variables, then flags. */
public final class SettingsLoader {
  private static final String PREFIX = "TAILWATCH_";

  /** What Kubernetes sets for every service whose name starts with "tailwatch". */
  private static final Pattern SERVICE_LINK =
      Pattern.compile(".*_(SERVICE_HOST|SERVICE_PORT(_.*)?|PORT_\\d+_(TCP|UDP).*)");

  private SettingsLoader() {}

  /** A file alone. */
  public static Settings load(Path file) {
    return load(file, Map.of(), Map.of());
  }

  /**
   * Reads and checks all settings.
   *
   * @param flags values by dotted key, applied in the map's order
   * @throws BadInputException naming the key, if one is unknown or its value impossible
   */
  public static Settings load(
      @Nullable Path file, Map<String, String> environment, Map<String, String> flags) {
    return load(file, environment, flags, List.of());
  }

  /**
   * The same with further files of positions. Each goes to an entry that lacks one, or a new one.
   */
  public static Settings load(
      @Nullable Path file,
      Map<String, String> environment,
      Map<String, String> flags,
      List<String> books) {
    Tree tree = new Tree();
    Object document = file == null ? null : YamlText.read(file);
    if (document != null) {
      tree.merge(document, String.valueOf(file));
    }
    new TreeMap<>(environment)
        .forEach(
            (name, value) -> {
              if (name.startsWith(PREFIX)
                  && !Credentials.VARIABLES.contains(name)
                  && !SERVICE_LINK.matcher(name).matches()
                  && !value.startsWith("tcp://")) {
                tree.set(
                    Tree.keyOf(name.substring(PREFIX.length()).toLowerCase(Locale.ROOT)),
                    value,
                    name);
              }
            });
    flags.forEach((key, value) -> tree.set(key, value, Tree.FLAG));
    books.forEach(book -> addBook(tree, book));

    Map<?, ?> root = tree.root();
    Layer general = new Layer(root, "", tree::source);
    general.over(SeriesSettings.DEFAULTS);
    ServiceSettings service =
        Binder.bind(ServiceSettings.class, ServiceSettings.DEFAULTS, root, "");
    Settings.Books none = new Settings.Books(List.of(), false);
    return withBooks(
        new Settings(
            service, suggestions(service), general, Overrides.of(tree), labelling(service), none));
  }

  private static void addBook(Tree tree, String file) {
    List<@Nullable Object> files = new ArrayList<>();
    if (tree.root().get("books") instanceof List<?> entries) {
      entries.forEach(
          entry -> files.add(entry instanceof Map<?, ?> keys ? keys.get("file") : null));
    }
    if (!files.contains(file)) {
      int vacant = files.indexOf(null);
      tree.set("books." + (vacant < 0 ? files.size() : vacant) + ".file", file, Tree.FLAG);
    }
  }

  private static Settings withBooks(Settings settings) {
    List<BookRule> rules = new ArrayList<>();
    for (BookSettings book : settings.service().books()) {
      SeriesSettings own = settings.forSeries(book.series());
      rules.add(BookRule.read(book, "books." + rules.size(), settings.limits(), own));
    }
    return settings.with(new Settings.Books(rules, false));
  }

  /**
   * What suits some series better than the defaults, and gives way to any setting of the user's.
   */
  private static List<Settings.Suggestion> suggestions(ServiceSettings service) {
    List<Settings.Suggestion> suggestions = new ArrayList<>();
    for (InputSettings input : service.mappings()) {
      if (!input.usualGrace().isZero()) {
        String prefix = input.resolvedPrefix();
        Map<String, String> keys = Map.of("grace", Scalars.text(input.usualGrace()));
        suggestions.add(
            new Settings.Suggestion(
                name -> name.startsWith(prefix),
                new Layer(keys, "", key -> "the series' type: spans")));
      }
    }
    // The levels of Basel's value at risk and expected shortfall.
    Map<?, ?> levels = Map.of("estimators", Map.of("probabilities", List.of("0.01", "0.025")));
    for (BookSettings book : service.books()) {
      suggestions.add(
          new Settings.Suggestion(
              book.series()::equals, new Layer(levels, "", key -> "the series' type: a book")));
    }
    return suggestions;
  }

  /** An input's own pattern comes first, unless the user has written one for its prefix. */
  private static Labelling labelling(ServiceSettings service) {
    List<NamePattern> given = service.labels().patterns();
    List<NamePattern> patterns = new ArrayList<>();
    for (InputSettings input : service.mappings()) {
      input
          .namePattern()
          .ifPresent(
              own -> {
                given.stream()
                    .filter(it -> it.toString().startsWith(input.resolvedPrefix()))
                    .forEach(patterns::add);
                patterns.add(own);
              });
    }
    patterns.addAll(given);
    return new Labelling(patterns);
  }
}
