package dev.tailwatch.cli;

import dev.tailwatch.config.Settings;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.FileSummary;
import dev.tailwatch.ingest.file.ObservationFile;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.file.source.FileHints.DateOrder;
import dev.tailwatch.ingest.file.source.FileHints.DecimalMark;
import dev.tailwatch.ingest.file.source.FileHints.NumericTime;
import dev.tailwatch.ingest.file.source.FileHints.RowOrder;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.text.Excerpt;
import dev.tailwatch.text.LabelledName;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The options of every command that reads observations from a file, or from Prometheus. */
final class FileOptions {
  @Option(
      names = "--value",
      paramLabel = "COL",
      description = "The column of values, by name or number; several as a,b, or '*' for all.")
  private @Nullable String value;

  @Option(
      names = "--time",
      paramLabel = "COL",
      description = "The column of times; none numbers the rows.")
  private @Nullable String time;

  @Option(
      names = "--series",
      paramLabel = "COL",
      description = "The column of series names; several as a,b, or none. Each is a label.")
  private @Nullable String series;

  @Option(
      names = "--separator",
      paramLabel = "TEXT",
      description = "What joins the parts of a series name, in place of a dot.")
  private @Nullable String separator;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma, if the numbers do not show it.")
  private @Nullable DecimalMark decimal;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "dmy, mdy or ymd, if the dates do not show it.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "For times that are numbers: s, ms, us, ns or excel.")
  private @Nullable NumericTime timeUnit;

  @Option(
      names = "--order",
      paramLabel = "BY",
      description = "time sorts the rows; file takes them as they stand, even newest first.")
  private @Nullable RowOrder order;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      converter = DelimiterName.class,
      description = "What separates cells: a character, tab or space.")
  private @Nullable Character delimiter;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = EncodingName.class,
      description = "Such as windows-1251, if not UTF-8, UTF-16 or Windows-1252.")
  private @Nullable Charset encoding;

  @Option(
      names = "--layout",
      description = "Print how the file would be read, with the flag for each guess, and stop.")
  private boolean layout;

  @Mixin private PrometheusOptions prometheus = new PrometheusOptions();

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  private @Nullable RowOrder usualOrder;
  private volatile boolean numbered;
  private final List<String> warnings = new ArrayList<>();

  /** For each series read so far, the cells of the columns that name it. */
  private final Map<String, Map<String, String>> cells = new ConcurrentHashMap<>();

  /** The labels that groups and aggregates go by. */
  private volatile Set<String> wanted = Set.of();

  /**
   * The settings, with the series' columns as labels of whatever will be read. Columns that are
   * guessed count only if there are groups or aggregates.
   */
  Settings label(Settings settings) {
    // A book's prices are lined up by their times, so a correction may stand at the file's end.
    usualOrder = fromPrometheus() || settings.books().isEmpty() ? null : RowOrder.TIME;
    wanted = fromPrometheus() ? Set.of() : settings.service().labelsOfWholes();
    return series == null && wanted.isEmpty() ? settings : withColumns(settings);
  }

  /** The settings, with the labels that a group could go by. */
  Settings withColumns(Settings settings) {
    return settings.withColumns(name -> cells.getOrDefault(name, Map.of()));
  }

  /** Advice, if these settings do not give a series the labels that it had in the file. */
  Optional<String> missingLabels(Settings settings) {
    return cells.entrySet().stream()
        .filter(it -> series != null)
        .filter(
            it ->
                !settings.labels().of(it.getKey()).entrySet().containsAll(it.getValue().entrySet()))
        .findAny()
        .map(
            it ->
                "Only names are sent. For "
                    + Excerpt.quoted(it.getKey())
                    + " to have the labels "
                    + new LabelledName("", it.getValue())
                    + ", the service needs a pattern for such names in labels.patterns.");
  }

  /** Whether a server's history is read, and no file. It reports its own progress. */
  boolean fromPrometheus() {
    return prometheus.given();
  }

  /**
   * What to give {@link #read}: the command's FILE, or with {@code --prometheus} a word in its
   * place.
   *
   * @throws BadInputException if there are both or neither
   */
  String input(@Nullable String file) {
    prometheus.check();
    if (!fromPrometheus()) {
      if (file == null) {
        throw new BadInputException(
            command.name() + " takes a FILE, - for standard input, or --prometheus URL");
      }
      return file;
    }
    if (file != null) {
      throw new BadInputException(
          "--prometheus is read in place of a FILE, but "
              + Excerpt.quoted(file)
              + " was given too; a query with spaces needs quotes");
    }
    if (!hints().equals(FileHints.NONE)) {
      throw new BadInputException(
          "--prometheus takes none of the options for a file's columns and cells; --name names its"
              + " series");
    }
    return "Prometheus";
  }

  /** An {@linkplain #input input} as a heading. */
  String title(String input) {
    return fromPrometheus() ? prometheus.title() : input.equals("-") ? "standard input" : input;
  }

  /** Reads with the default limits and no progress reports. */
  FileSummary read(String file, PrintWriter err, Consumer<Observation> sink) {
    return read(file, Limits.DEFAULTS, err, fraction -> {}, sink);
  }

  /**
   * Streams a file's observations, each series oldest first, then prints what was skipped.
   *
   * @param file a path, or {@code -} for standard input
   * @param progress told the fraction done, from 0 to 1, every few kilobytes
   * @throws BadInputException if the file is unreadable or ambiguous
   */
  FileSummary read(
      String file,
      Limits limits,
      PrintWriter err,
      DoubleConsumer progress,
      Consumer<Observation> sink) {
    if (fromPrometheus()) {
      return prometheus.read(command, limits, err, progress, sink);
    }
    return read(file, hints(), limits, err, progress, sink);
  }

  private FileSummary read(
      String file,
      FileHints hints,
      Limits limits,
      PrintWriter err,
      DoubleConsumer progress,
      Consumer<Observation> sink) {
    ObservationFile.Listener listener =
        new ObservationFile.Listener() {
          @Override
          public void started(boolean rowsAreNumbered) {
            numbered = rowsAreNumbered;
          }

          @Override
          public void warning(String line) {
            warnings.add(line);
            err.println(line);
            err.flush();
          }

          @Override
          public void progress(double fraction) {
            progress.accept(fraction);
          }

          @Override
          public void labelled(String name, Map<String, String> labels) {
            // A guessed column of whole names says nothing that the name does not.
            if (series != null || labels.size() > 1 || wanted.containsAll(labels.keySet())) {
              cells.put(name, labels);
            }
          }

          @Override
          public void observation(Observation observation) {
            sink.accept(observation);
          }
        };
    FileSummary summary = open(file).read(hints, limits, System.currentTimeMillis(), listener);
    summary.notes().forEach(listener::warning);
    err.flush();
    return summary;
  }

  /**
   * Whether the latest file has no times, so that row N gets N seconds after the epoch. Known from
   * its first observation on.
   */
  boolean numbered() {
    return numbered;
  }

  /** What reading has printed so far. */
  List<String> warnings() {
    return warnings;
  }

  /** Streams one column of a file. {@code alike} is whether the other flags describe that file. */
  void readColumn(
      String file,
      boolean alike,
      String column,
      Limits limits,
      PrintWriter err,
      Consumer<Observation> sink) {
    FileOptions other = new FileOptions();
    other.value = column;
    FileHints hints = alike ? hints(column) : other.hints();
    other.read(file, hints, limits, err, fraction -> {}, sink);
    warnings.addAll(other.warnings);
  }

  /** Whether the command is to {@link #printLayout} and do nothing else. */
  boolean wantsLayout() {
    return layout;
  }

  /** Returns the exit status. */
  int printLayout(List<String> files, Settings settings) {
    Limits limits = label(settings).limits();
    if (files.isEmpty() || fromPrometheus()) {
      throw new BadInputException(
          "--layout takes a FILE, or - for standard input, and no --prometheus");
    }
    PrintWriter out = command.commandLine().getOut();
    files.forEach(
        file -> open(file).explain(hints(), limits, System.currentTimeMillis(), out::println));
    return 0;
  }

  private static ObservationFile open(String file) {
    return file.equals("-") ? ObservationFile.piped(System.in) : ObservationFile.at(file);
  }

  private FileHints hints() {
    return hints(value);
  }

  private FileHints hints(@Nullable String values) {
    return new FileHints(
        values,
        time,
        series,
        decimal,
        dateOrder,
        timeUnit,
        order == null ? usualOrder : order,
        delimiter,
        encoding,
        separator,
        wanted);
  }

  static final class DelimiterName implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      String character =
          text.equals("tab") || text.equals("\\t") ? "\t" : text.equals("space") ? " " : text;
      if (!character.matches("[\\t -~&&[^\"#]]")) {
        throw new TypeConversionException("give tab, space, or one character other than \" and #");
      }
      return character.charAt(0);
    }
  }

  static final class EncodingName implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String text) {
      try {
        return Charset.forName(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            "no encoding has that name; try windows-1251, GBK or Shift_JIS");
      }
    }
  }
}
