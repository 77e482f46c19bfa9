package dev.tailwatch.replay;

import dev.tailwatch.book.Book;
import dev.tailwatch.book.BookRule;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Tail;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.Contributions;
import dev.tailwatch.monitor.HistogramSeries;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.stage.Rule;
import dev.tailwatch.stage.SpillFile;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.stage.WholeId;
import dev.tailwatch.text.Labelling;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a history through one monitor a series, as the service would have, and counts alerts. */
public final class Replay {
  private final Function<String, SeriesSettings> settings;
  private final Plan plan;
  private final ReplayStage stage;
  private final Map<String, GroupSummary> groups = new TreeMap<>();
  private Consumer<GroupSummary> ticked = summary -> {};
  private final Consumer<Record> out;
  private final HistogramSeries bySeries;
  private final Map<String, Series> series = new LinkedHashMap<>();
  private BiConsumer<String, SeriesMonitor> started = (name, monitor) -> {};
  private long values;
  private long late;

  /** One series of the history. */
  public final class Series implements SeriesMonitor.Listener {
    private final String name;
    private final SeriesMonitor monitor;
    private final List<WholeId> wholes;
    private final @Nullable Contributions contributions;
    private final Coverage coverage;
    private final boolean watched;
    private final Map<Tail, Map<Alert.Kind, Integer>> fired = new EnumMap<>(Tail.class);

    private Series(String name, SeriesSettings own) {
      this.name = name;
      watched = own.isWatched();
      monitor = new SeriesMonitor(name, own, this);
      wholes = plan.wholesOf(name);
      contributions = wholes.isEmpty() ? null : monitor.contributeTo(WholeId.kindsOf(wholes));
      coverage = new Coverage(own.alerts().noData().after());
    }

    /** The groups, aggregates and books that it is in. */
    public List<WholeId> wholes() {
      return wholes;
    }

    private void contribute() {
      if (contributions != null) {
        stage.add(name, wholes, contributions);
      }
    }

    /** False if it only passes its values on, as the price of a book does. */
    public boolean isWatched() {
      return watched;
    }

    public String name() {
      return name;
    }

    public SeriesMonitor monitor() {
      return monitor;
    }

    public Coverage coverage() {
      return coverage;
    }

    /** How many alerts of each kind a tail has raised. */
    public Map<Alert.Kind, Integer> fired(Tail tail) {
      return fired.computeIfAbsent(tail, unused -> new EnumMap<>(Alert.Kind.class));
    }

    @Override
    public void estimate(Estimate estimate) {
      out.accept(estimate);
    }

    @Override
    public void alert(Alert alert) {
      out.accept(alert.withLabels(plan.labels().of(name)));
      if (alert.state() == Alert.State.FIRING) {
        fired(alert.tail()).merge(alert.kind(), 1, Integer::sum);
      }
    }

    @Override
    public void late() {
      late++;
    }

    @Override
    public void startedOver() {
      started.accept(name, monitor);
    }
  }

  private final class StageResults implements Whole.Results {
    @Override
    public void observation(Observation observation) {
      take(observation);
    }

    @Override
    public void change(String made, Consumer<SeriesMonitor> change) {
      Series own = series.computeIfAbsent(made, Replay.this::start);
      change.accept(own.monitor);
      own.contribute();
    }

    /** A book's notes say the same at the end. */
    @Override
    public void warning(String line) {}

    @Override
    public void incident(Incident incident) {
      out.accept(incident);
    }

    @Override
    public void group(GroupSummary summary) {
      groups.put(summary.group(), summary);
      ticked.accept(summary);
    }
  }

  /**
   * Begins a replay.
   *
   * @param spill holds what the members of wholes say, until all has been read
   * @param out gets each estimate and alert as it comes, and the incidents at the end
   */
  public Replay(
      Function<String, SeriesSettings> settings, Plan plan, SpillFile spill, Consumer<Record> out) {
    this.settings = settings;
    this.plan = plan;
    this.out = out;
    this.bySeries = new HistogramSeries(settings, this::take);
    this.stage = new ReplayStage(plan, spill::pages, new StageResults());
  }

  /** One in which each series stands alone. */
  public Replay(Function<String, SeriesSettings> settings, Labelling labels, Consumer<Record> out) {
    this(settings, new Plan(List.of(), labels), new SpillFile(), out);
  }

  /** Shows the action each group after each of its ticks. */
  public void onTick(Consumer<GroupSummary> action) {
    ticked = ticked.andThen(action);
  }

  /**
   * Shows each new series' monitor to the action before its first value, so that it can be traced;
   * and again if it starts over, when the traces so far are void.
   */
  public void onStart(BiConsumer<String, SeriesMonitor> action) {
    started = started.andThen(action);
  }

  public void observe(Observation observation) {
    values += observation.reading().kind() == Reading.Kind.END ? 0 : 1;
    bySeries.accept(observation);
  }

  private void take(Observation observation) {
    boolean ends = observation.reading().kind() == Reading.Kind.END;
    if (ends && !series.containsKey(observation.series())) {
      return;
    }
    Series own = series.computeIfAbsent(observation.series(), this::start);
    if (!ends) {
      own.coverage.add(observation.timeMicros());
    }
    own.monitor.observe(observation.timeMicros(), observation.value(), observation.reading());
    own.contribute();
  }

  private Series start(String name) {
    Series fresh = new Series(name, settings.apply(name));
    started.accept(name, fresh.monitor);
    return fresh;
  }

  /** {@code timed} is false if the times are row numbers, in which nothing can be missing. */
  public void finish(boolean timed) {
    for (Rule rule : plan.rules()) {
      if (rule instanceof BookRule book) {
        book.requireIn(series.keySet());
      }
    }
    List<Series> given = List.copyOf(series());
    long end = given.stream().mapToLong(each -> each.coverage.trustedMicros()).max().orElse(0);
    given.forEach(each -> finish(each, timed, end));
    stage.drain(kind -> kind != WholeKind.GROUP);
    series().stream().skip(given.size()).forEach(made -> finish(made, timed, end));
    stage.drain(kind -> kind == WholeKind.GROUP);
  }

  private static void finish(Series each, boolean timed, long endMicros) {
    each.monitor.finish();
    if (timed) {
      each.coverage.endAt(endMicros);
      each.monitor.silence().endAt(endMicros);
      each.monitor.endBy(endMicros);
    }
    each.contribute();
  }

  /** What the books carried, left out or found odd, a line each. */
  public List<String> notesOfBooks() {
    return books().stream().flatMap(book -> book.notes().stream()).toList();
  }

  public List<Book> books() {
    return stage.wholes().filter(Book.class::isInstance).map(Book.class::cast).toList();
  }

  /**
   * After {@link #finish}, adds each book's worst days and tail dependence to its last estimate.
   */
  public void reviewBooks() {
    for (Book book : books()) {
      Series own = series.get(book.name());
      if (own != null) {
        book.review().ifPresent(own.monitor::show);
        own.monitor.finish();
      }
    }
  }

  /** Each group as of its last tick, by name; none before {@link #finish}. */
  public Collection<GroupSummary> groups() {
    return groups.values();
  }

  /** In the order of their first values. */
  public Collection<Series> series() {
    return series.values();
  }

  public long values() {
    return values;
  }

  /** How many values came too late to be put in time order. */
  public long late() {
    return late;
  }
}
