package dev.tailwatch.config;

import dev.tailwatch.book.BookRule;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.record.InputSettings;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.prepare.MetricType;
import dev.tailwatch.monitor.prepare.Transform;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.streams.Job;
import dev.tailwatch.text.Labelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * All settings, checked: those of the service, and those of each series.
 *
 * <p>A series' settings lie in layers, of which the higher wins: the defaults; what suits its kind;
 * the general settings; and its overrides.
 */
public final class Settings {
  private final ServiceSettings service;
  private final List<Suggestion> suggestions;
  private final Layer general;
  private final Overrides overrides;
  private final Labelling labels;
  private final Books books;
  private final Plan plan;

  /** Series with the same layers share one object. */
  private final Map<List<Layer>, SeriesSettings> bound = new ConcurrentHashMap<>();

  /**
   * The entries of {@code books}, with their positions.
   *
   * @param alone whether other series are watched only if they have a transform
   */
  record Books(List<BookRule> rules, boolean alone) {}

  /** Other defaults for the series whose names match. */
  record Suggestion(Predicate<String> match, Layer layer) {}

  /**
   * One setting of one series.
   *
   * @param value as a user would write it; empty if it has none
   */
  public record Choice(String key, String value, String source) {
    public static final String DEFAULT = "default";
  }

  Settings(
      ServiceSettings service,
      List<Suggestion> suggestions,
      Layer general,
      Overrides overrides,
      Labelling labels,
      Books books) {
    this.books = books;
    this.service = service;
    this.suggestions = List.copyOf(suggestions);
    this.general = general;
    this.overrides = overrides;
    this.labels = labels;
    this.plan = new Plan(service.rules(books.rules), labels);
  }

  public SeriesSettings forSeries(String name) {
    SeriesSettings own = plan.isEmpty() ? given(name) : plan.settingsOf(name, this::given);
    return books.alone && own.givenTransform() == null && !plan.involves(name)
        ? own.unwatched()
        : own;
  }

  public List<BookRule> books() {
    return books.rules;
  }

  /** These settings for a file of prices, of which the books may hold only some. */
  public Settings forBooksAlone() {
    return with(new Books(books.rules, true));
  }

  Settings with(Books others) {
    return new Settings(service, suggestions, general, overrides, labels, others);
  }

  private SeriesSettings given(String name) {
    overrides.warnOfNearMiss(name, labels);
    return bound.computeIfAbsent(layers(name), Settings::bind);
  }

  /** Every setting that a series gets, and from where. */
  public List<Choice> explain(String name) {
    List<Layer> layers = layers(name);
    SeriesSettings settings = bind(layers);
    Map<String, Choice> byType = byType(name, settings);
    Map<String, String> inForce = SeriesKeys.of(forSeries(name));
    List<Choice> choices = new ArrayList<>();
    SeriesKeys.of(settings)
        .forEach(
            (key, value) -> {
              String source = Choice.DEFAULT;
              for (Layer layer : layers) {
                source = layer.sets(key) ? layer.source().apply(key) : source;
              }
              Choice given = new Choice(key, value, source);
              String used = inForce.getOrDefault(key, value);
              if (used.equals(value)) {
                choices.add(value.isEmpty() ? byType.getOrDefault(key, given) : given);
              } else {
                choices.add(new Choice(key, used, "its book or aggregate"));
              }
            });
    return choices;
  }

  /**
   * What a series starts with where nothing is set. Its metadata or its values may correct that.
   */
  private static Map<String, Choice> byType(String name, SeriesSettings settings) {
    MetricType type = settings.typeOf(name);
    Transform transform = settings.transformFor(type);
    String source =
        type == null
            ? Choice.DEFAULT
            : "the series' type: a " + (type.isCounter() ? "counter" : "gauge") + ", by its name";
    return Map.of(
        "transform",
        new Choice("transform", SeriesKeys.text(transform), source),
        "tail",
        new Choice("tail", SeriesKeys.text(settings.tailsFor(type, transform)), source));
  }

  /** A line for each override that a series does not get, though it may have been meant to. */
  public List<String> passedOver(String name) {
    return overrides.passedOver(name, labels);
  }

  /** A line for each entry that can never apply. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(overrides.warnings(labels));
    service
        .state()
        .reset()
        .forEach(
            selector ->
                selector
                    .flaw()
                    .ifPresent(
                        cause ->
                            warnings.add(
                                "state.reset (" + selector + ") can never apply: " + cause)));
    return warnings;
  }

  /** From the lowest. */
  private List<Layer> layers(String name) {
    List<Layer> layers = new ArrayList<>();
    suggestions.stream().filter(it -> it.match.test(name)).forEach(it -> layers.add(it.layer));
    layers.add(general);
    int above = layers.size();
    overrides.applying(name, labels).forEach(entry -> layers.add(above, entry.layer()));
    return layers;
  }

  private static SeriesSettings bind(List<Layer> layers) {
    SeriesSettings settings = SeriesSettings.DEFAULTS;
    for (Layer layer : layers) {
      settings = layer.over(settings);
    }
    return settings;
  }

  /** Which series make up which groups, aggregates and books. */
  public Plan plan() {
    return plan;
  }

  /** What gives each series its labels. */
  public Labelling labels() {
    return labels;
  }

  /** These settings for a file, whose reader knows the cells behind each series' name. */
  public Settings withColumns(Function<String, Map<String, String>> cells) {
    return new Settings(service, suggestions, general, overrides, labels.withColumns(cells), books);
  }

  public ServiceSettings service() {
    return service;
  }

  public List<InputSettings> inputs() {
    return service.inputs();
  }

  public Limits limits() {
    return service.limits();
  }

  /** What the topology needs of these settings. */
  public Job job() {
    return new Job(
        service.kafka(),
        service.topics(),
        inputs(),
        limits(),
        service.state(),
        this::forSeries,
        plan);
  }
}
