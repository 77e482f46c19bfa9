package dev.tailwatch.stage;

import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.text.Labelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Which series make up which wholes. */
public record Plan(List<Rule> rules, Labelling labels) {

  public Plan {
    rules = List.copyOf(rules);
  }

  public boolean isEmpty() {
    return rules.isEmpty();
  }

  public boolean has(WholeKind kind) {
    return rules.stream().anyMatch(rule -> rule.kind() == kind);
  }

  /** A series that a whole makes can be in groups only, so nothing goes round in a circle. */
  public List<WholeId> wholesOf(String series) {
    boolean made = makerOf(series).isPresent();
    List<WholeId> wholes = new ArrayList<>(0);
    for (Rule rule : rules) {
      String name = made && rule.kind() != WholeKind.GROUP ? null : rule.wholeOf(series, labels);
      if (name != null && !wholes.contains(new WholeId(rule.kind(), name))) {
        wholes.add(new WholeId(rule.kind(), name));
      }
    }
    return wholes;
  }

  /** Whether a group's incidents are delivered in place of this series' alerts. */
  public boolean speaksFor(String series) {
    return rules.stream().anyMatch(rule -> rule.speaksFor(series, labels));
  }

  /** Empty if the settings no longer have one for it. */
  public Optional<Rule> ruleOf(WholeId whole) {
    return rules.stream()
        .filter(rule -> rule.kind() == whole.kind() && rule.makes(whole.name()))
        .findFirst();
  }

  /** The settings of any series: those given, unless a whole makes it and knows better. */
  public SeriesSettings settingsOf(String series, Function<String, SeriesSettings> given) {
    return makerOf(series)
        .map(rule -> rule.settingsOf(series, given))
        .orElseGet(() -> ofMember(series, given.apply(series)));
  }

  /** A raw price has no tail worth watching, so one that only books take needs a transform. */
  private SeriesSettings ofMember(String series, SeriesSettings given) {
    boolean isRawPrice =
        given.givenTransform() == null
            && has(WholeKind.BOOK)
            && WholeId.kindsOf(wholesOf(series)).equals(Set.of(WholeKind.BOOK));
    return isRawPrice ? given.unwatched() : given;
  }

  /** Whether a whole makes this series, or has it as a member. */
  public boolean involves(String series) {
    return makerOf(series).isPresent() || !wholesOf(series).isEmpty();
  }

  private Optional<Rule> makerOf(String series) {
    return rules.stream()
        .filter(rule -> rule.kind() != WholeKind.GROUP && rule.makes(series))
        .findFirst();
  }
}
