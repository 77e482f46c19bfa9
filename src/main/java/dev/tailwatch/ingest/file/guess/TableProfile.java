package dev.tailwatch.ingest.file.guess;

import static dev.tailwatch.ingest.file.guess.Profile.where;

import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.layout.JsonTable;
import dev.tailwatch.ingest.file.layout.Table;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.TextSource;
import dev.tailwatch.text.Excerpt;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A first look at a table's columns: at its first rows, or at all of them while doubt remains. */
final class TableProfile implements Table.Visitor {
  private static final int ENOUGH_ROWS = 10_000;

  final List<Profile> all = new ArrayList<>();
  long rows;

  private final FileHints hints;
  private final boolean mayGrow;
  private @Nullable FileProblem firstUnreadable;

  private TableProfile(Table table, FileHints hints) {
    this.hints = hints;
    // A JSON row far down may bring a new field, and with it a new series.
    this.mayGrow = table instanceof JsonTable && hints.value() == null;
  }

  static TableProfile of(TextSource source, Table table, FileHints hints) throws IOException {
    TableProfile profile = new TableProfile(table, hints);
    table.scan(source, profile);
    if (profile.rows == 0 || profile.all.isEmpty()) {
      throw Objects.requireNonNullElse(
          profile.firstUnreadable, new FileProblem("it holds no rows"));
    }
    return profile;
  }

  @Override
  public void columns(List<Column> columns) {
    while (all.size() < columns.size()) {
      all.add(new Profile(columns.get(all.size()), hints.time() != null));
    }
  }

  @Override
  public boolean row(long line, String[] cells) {
    for (int i = 0; i < Math.min(cells.length, all.size()); i++) {
      all.get(i).add(line, cells[i]);
    }
    return ++rows % ENOUGH_ROWS != 0
        || (mayGrow && all.stream().noneMatch(each -> each.named(NameHint.VALUE)))
        || !all.stream().allMatch(Profile::isSettled);
  }

  @Override
  public void unreadable(long line, String why) {
    firstUnreadable = firstUnreadable == null ? new FileProblem(line, why) : firstUnreadable;
  }

  /**
   * The columns that a flag names: by name in any case, by number, or by a label from a header of
   * several rows, with commas between them.
   */
  List<Profile> named(String flag, String text) {
    Set<Profile> found = new LinkedHashSet<>();
    for (String part : matching(text).size() == 1 ? new String[] {text} : text.split(",", -1)) {
      List<Profile> matches = matching(part);
      String label = label(part);
      String given = flag + " " + Excerpt.quoted(part);
      if (matches.size() > 1) {
        throw new FileProblem(
            "%s names %s columns; give a number, such as %s"
                .formatted(given, matches.size(), matches.get(0).column.index() + 1));
      } else if (matches.isEmpty() && label == null) {
        throw new FileProblem(given + " names no column; there are " + Profile.list(all));
      }
      found.addAll(
          label == null ? matches : where(all, each -> each.column.labels().contains(label)));
    }
    return List.copyOf(found);
  }

  /** The label from a header of several rows that a flag means; null if it is a name, or none. */
  @Nullable String label(String text) {
    return all.stream()
        .flatMap(each -> each.column.labels().stream())
        .filter(label -> label.equalsIgnoreCase(Cells.trim(text)) && matching(text).isEmpty())
        .findFirst()
        .orElse(null);
  }

  private List<Profile> matching(String text) {
    String name = Cells.trim(text);
    String plain = NameHint.plain(name);
    return Stream.of(
            where(all, each -> each.column.name().equals(name)),
            where(all, each -> each.column.name().equalsIgnoreCase(name)),
            where(all, each -> !plain.isEmpty() && each.plainName.equals(plain)),
            where(all, each -> String.valueOf(each.column.index() + 1).equals(name)))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }
}
