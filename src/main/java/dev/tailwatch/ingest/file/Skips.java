package dev.tailwatch.ingest.file;

import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.source.FileProblem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** What was skipped in a file, by cause, with the first line numbers and an example. */
final class Skips {
  /** Each with how a summary speaks of it. */
  enum Cause {
    MISSING("missing value", ""),
    NOT_FINITE("value", " of NaN or infinity"),
    BAD_VALUE("unreadable value", ""),
    OTHER_UNIT("value", " in another unit"),
    BAD_TIME("row", " without a readable time"),
    FUTURE_TIME("row", " dated too far in the future (limits.future)"),
    BAD_SERIES("row", " without a usable series name"),
    TOO_MANY_SERIES("value", " of series beyond limits.series"),
    TOTAL("row", " of totals"),
    MALFORMED("malformed row", "");

    private final String noun;
    private final String rest;

    Cause(String noun, String rest) {
      this.noun = noun;
      this.rest = rest;
    }
  }

  /** These suggest that the file is not being read as it was meant. */
  private static final Set<Cause> FAULTS = Set.of(Cause.BAD_VALUE, Cause.BAD_TIME, Cause.MALFORMED);

  private static final int COLUMNS_SHOWN = 5;

  static final class Tally {
    private final Cause cause;
    private final String example;
    private final List<Long> lines = new ArrayList<>();
    private final Map<Column, Long> byColumn =
        new TreeMap<>(Comparator.comparingInt(Column::index));
    private long count;

    Tally(Cause cause, String example) {
      this.cause = cause;
      this.example = example;
    }

    String amount() {
      String spread = byColumn.size() > 1 ? " in " + count(byColumn.size(), "column") : "";
      return count(count, cause.noun) + cause.rest + spread;
    }

    /** The example, after the columns with most skips if there are several. */
    String detail() {
      String end = byColumn.size() > COLUMNS_SHOWN ? ", ...; first, " : "; first, ";
      return byColumn.size() < 2
          ? example
          : byColumn.entrySet().stream()
              .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
              .limit(COLUMNS_SHOWN)
              .map(each -> String.format(Locale.ROOT, "%,d in %s", each.getValue(), each.getKey()))
              .collect(Collectors.joining(", ", "", end + example));
    }
  }

  private final Map<Cause, Tally> tallies = new EnumMap<>(Cause.class);

  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  Tally add(Cause cause, long line, Supplier<String> example) {
    Tally tally = tallies.computeIfAbsent(cause, unused -> new Tally(cause, example.get()));
    tally.count++;
    if (tally.lines.size() <= FileProblem.LINES_SHOWN && !tally.lines.contains(line)) {
      tally.lines.add(line);
    }
    return tally;
  }

  /** For a fault that lies in one column. */
  void add(Cause cause, long line, Column column, Supplier<String> example) {
    add(cause, line, example).byColumn.merge(column, 1L, Long::sum);
  }

  long total() {
    return tallies.values().stream().mapToLong(tally -> tally.count).sum();
  }

  /** A line for each cause. */
  List<String> summary() {
    return tallies.values().stream()
        .map(
            each ->
                "skipped %s (%s): %s"
                    .formatted(each.amount(), FileProblem.lines(each.lines), each.detail()))
        .toList();
  }

  /** A file with more faults of one kind than observations is better refused than read in part. */
  void refuseIfTooMany(long observations) {
    Tally worst =
        tallies.values().stream()
            .filter(tally -> observations == 0 || FAULTS.contains(tally.cause))
            .max(Comparator.comparingLong(tally -> tally.count))
            .orElse(null);
    if (worst != null && worst.count > observations) {
      String whole =
          "; the file has " + worst.amount() + " and " + count(observations, "observation");
      throw new FileProblem(worst.lines.get(0), worst.example + whole);
    } else if (observations == 0) {
      throw new FileProblem("it holds no values");
    }
  }
}
