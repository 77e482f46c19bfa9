package dev.tailwatch.stage;

import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.text.Labelling;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One entry of the settings' groups, aggregates or books, which makes any number of wholes. */
public interface Rule {
  WholeKind kind();

  /** The name of the whole in which it puts a series; null if none. */
  @Nullable String wholeOf(String series, Labelling labels);

  /** Whether its whole's records are delivered in place of this series' alerts. */
  default boolean speaksFor(String series, Labelling labels) {
    return false;
  }

  /** Whether it may have given this name. */
  boolean makes(String whole);

  /** Whether these are all the members that a whole can have, so that it need wait for no more. */
  default boolean isComplete(Set<String> members) {
    return false;
  }

  Timing timing();

  Whole start(String whole, Whole.Results out);

  /**
   * The settings of the series that one of its wholes makes.
   *
   * @param given what the user's settings say for any name
   */
  default SeriesSettings settingsOf(String whole, Function<String, SeriesSettings> given) {
    return given.apply(whole);
  }
}
