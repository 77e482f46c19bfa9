package dev.tailwatch.stage;

import dev.tailwatch.model.WholeKind;
import dev.tailwatch.text.Excerpt;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Names a group, an aggregate or a book. The last two have the name of the series they make. */
public record WholeId(WholeKind kind, String name) {
  public static Set<WholeKind> kindsOf(List<WholeId> wholes) {
    return wholes.stream().map(WholeId::kind).collect(Collectors.toSet());
  }

  @Override
  public String toString() {
    return "the " + kind + " " + Excerpt.of(name, 200);
  }
}
