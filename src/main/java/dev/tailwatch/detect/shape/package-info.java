/**
 * Deciding that γ or θ shifted. A series is cut into bursts of extremes, each burst is ranked among
 * the earlier ones, and a sequential test bets on those ranks.
 */
@NullMarked
package dev.tailwatch.detect.shape;

import org.jspecify.annotations.NullMarked;
