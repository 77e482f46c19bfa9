package dev.tailwatch.group;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Incident;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * A real server, from a gzipped file of a time, its metrics and a label. The label is empty in the
 * part that is not scored, 0 in a healthy row, and else names the metrics that were affected.
 */
record Server(String name, int stepSeconds, List<String> labels, List<Said> members) {
  /** Labelled rows up to so long apart are one incident. */
  private static final int GAP_SECONDS = 1800;

  /** The counts of one or more servers. {@code right} sums shares over {@code ranked} incidents. */
  record Tally(
      int incidents, int found, int pages, int others, double weeks, int ranked, double right) {
    static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0, 0);

    Tally plus(Tally more) {
      return new Tally(
          incidents + more.incidents,
          found + more.found,
          pages + more.pages,
          others + more.others,
          weeks + more.weeks,
          ranked + more.ranked,
          right + more.right);
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "F1 %.2f, %d of %d found, %.2f pages each, %.1f pages a week, members %.2f",
          2.0 * found / (incidents + found + others),
          found,
          incidents,
          (double) (pages - others) / found,
          pages / weeks,
          right / ranked);
    }
  }

  static Server read(Path file) throws IOException {
    List<String[]> rows;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      rows =
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .map(line -> line.split(",", -1))
              .toList();
    }
    String[] header = rows.get(0);
    List<String[]> body = rows.subList(1, rows.size());
    int step = (int) (Long.parseLong(body.get(1)[0]) - Long.parseLong(body.get(0)[0]));
    return new Server(
        file.getFileName().toString().replace(".csv.gz", ""),
        step,
        body.stream().map(row -> row[header.length - 1]).toList(),
        IntStream.range(1, header.length - 1)
            .mapToObj(
                column ->
                    Said.of(
                        header[column],
                        step,
                        body.stream()
                            .mapToDouble(row -> Double.parseDouble(row[column]))
                            .toArray()))
            .toList());
  }

  /** An incident is found if a page fires from 5 rows before it to 10 after. */
  Tally tally(GroupRun run) {
    int start = Collections.frequency(labels, "");
    List<Incident> pages =
        run.fired().stream().filter(page -> GroupRun.tickOf(page, stepSeconds) >= start).toList();
    Map<String, Incident> last = new HashMap<>();
    run.incidents.forEach(record -> last.put(record.id(), record));
    Set<Incident> others = new HashSet<>(pages);
    Tally tally = Tally.NONE;
    for (List<Integer> rows : incidents(start)) {
      List<Incident> near = pages.stream().filter(page -> isNear(page, rows)).toList();
      near.forEach(others::remove);
      Set<String> named = new HashSet<>();
      rows.forEach(row -> named.addAll(Arrays.asList(labels.get(row).split(" "))));
      named.remove("?");
      int top = near.isEmpty() ? 0 : Math.min(3, named.size());
      double right =
          top == 0
              ? 0
              : (double)
                      requireNonNull(last.get(near.get(0).id())).members().stream()
                          .limit(top)
                          .filter(member -> named.contains(member.series()))
                          .count()
                  / top;
      tally = tally.plus(new Tally(1, Math.min(1, near.size()), 0, 0, 0, Math.min(1, top), right));
    }
    double weeks = (labels.size() - 1.0 - start) * stepSeconds / 604_800;
    return tally.plus(new Tally(0, 0, pages.size(), others.size(), weeks, 0, 0));
  }

  private boolean isNear(Incident page, List<Integer> rows) {
    int row = GroupRun.tickOf(page, stepSeconds);
    return row >= rows.get(0) - 5 && row <= rows.get(rows.size() - 1) + 10;
  }

  private List<List<Integer>> incidents(int start) {
    List<List<Integer>> incidents = new ArrayList<>();
    int last = Integer.MIN_VALUE;
    for (int row = start; row < labels.size(); row++) {
      if (!labels.get(row).equals("0")) {
        if (row > last + GAP_SECONDS / stepSeconds) {
          incidents.add(new ArrayList<>());
        }
        incidents.get(incidents.size() - 1).add(row);
        last = row;
      }
    }
    return incidents;
  }
}
