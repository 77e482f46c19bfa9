package dev.tailwatch.stage;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How the members of a whole are lined up.
 *
 * @param every the length of a tick; null for the pace of most members
 * @param patience how long a tick waits for a silent member; null for a minute beyond its own
 *     length
 * @param maxMembers further series are refused
 */
public record Timing(@Nullable Duration every, @Nullable Duration patience, int maxMembers) {
  /** For a rule's constructor: throws {@link IllegalArgumentException} with the key at fault. */
  public void check(int mostMembers) {
    if (every != null && every.toMillis() < 1) {
      throw new IllegalArgumentException("every must be at least 1ms");
    }
    if (maxMembers < 1 || maxMembers > mostMembers) {
      throw new IllegalArgumentException(
          "max_members must be between 1 and " + mostMembers + ", not " + maxMembers);
    }
  }
}
