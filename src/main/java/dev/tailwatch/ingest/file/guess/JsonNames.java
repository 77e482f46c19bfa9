package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.layout.JsonExport.Run;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the series of JSON with rows inside, by the labels that differ from one run to another. */
final class JsonNames {
  /** The label under which a run's own path tells it from the others. */
  private static final String PATH = "list";

  private static final Set<String> TITLES = Set.of("name", "label", "target", "title", PATH);

  /** These differ between the pages of one answer, and say nothing of the series. */
  private static final Pattern PAGING =
      Pattern.compile("(.* )?(token|cursor|next|request id|status code)( .*)?");

  /** Numbers in these objects are labels; elsewhere they are counts, steps and the like. */
  private static final Pattern LABEL_SETS =
      Pattern.compile("(?i)(.*\\.)?(metric|tags|labels|dimensions)\\.[^.]+");

  private JsonNames() {}

  /**
   * The runs with a label {@code series}, if any label differs: one label if it is a name and tells
   * them all apart, else all that differ, as in <code>{code=200,host=a}</code>.
   */
  static List<Run> named(List<Run> runs) {
    List<Map<String, String>> all = runs.stream().map(JsonNames::identity).toList();
    long series = all.stream().distinct().count();
    List<String> differing =
        all.stream()
            .flatMap(labels -> labels.keySet().stream())
            .distinct()
            .filter(path -> texts(all, path).count() > 1)
            .toList();
    Optional<String> sole =
        differing.stream()
            .filter(path -> isTitle(path) || NameHint.SERIES.fits(JsonRows.lastStep(path)))
            .filter(path -> texts(all, path).filter(text -> !text.isEmpty()).count() == series)
            .min(Comparator.comparing(path -> !isTitle(path)));
    List<Run> named = new ArrayList<>();
    for (Run run : runs) {
      Map<String, String> own = all.get(named.size());
      Map<String, String> labels = new LinkedHashMap<>(run.labels());
      // A number or a date from around the rows would be taken for their value or their time.
      labels.values().removeIf(text -> Cells.kind(text) != Kind.TEXT);
      if (!differing.isEmpty()) {
        labels.put(
            "series", sole.isPresent() ? own.getOrDefault(sole.get(), "") : braced(own, differing));
      }
      named.add(new Run(Collections.unmodifiableMap(labels), run.path(), List.copyOf(run.lists())));
    }
    return List.copyOf(named);
  }

  /** The labels that can say whose rows these are. */
  private static Map<String, String> identity(Run run) {
    Map<String, String> labels = new LinkedHashMap<>(run.labels());
    labels.entrySet().removeIf(label -> !identifies(label.getKey(), Cells.kind(label.getValue())));
    labels.putIfAbsent(PATH, run.path());
    return labels;
  }

  private static boolean identifies(String path, Kind kind) {
    String step = JsonRows.lastStep(path);
    boolean labelling =
        NameHint.SERIES.fits(step)
            || NameHint.IDENTIFIER.fits(step)
            || LABEL_SETS.matcher(path).matches();
    return (kind == Kind.TEXT || (kind == Kind.NUMBER && labelling))
        && !PAGING.matcher(NameHint.plain(step)).matches();
  }

  private static Stream<String> texts(List<Map<String, String>> all, String path) {
    return all.stream().map(labels -> labels.getOrDefault(path, "")).distinct();
  }

  private static boolean isTitle(String path) {
    return TITLES.contains(NameHint.plain(JsonRows.lastStep(path)));
  }

  private static String braced(Map<String, String> labels, List<String> paths) {
    return paths.stream()
        .filter(labels::containsKey)
        .sorted()
        .map(path -> JsonRows.lastStep(path) + "=" + labels.get(path))
        .collect(Collectors.joining(",", "{", "}"));
  }
}
