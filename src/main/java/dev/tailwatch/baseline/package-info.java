/**
 * What a series is expected to do: its season, its drift and its steps in level, and the series
 * with those taken out. A cycle is one period of a season, such as a day, and a cell is one of its
 * 288 time slots.
 */
@NullMarked
package dev.tailwatch.baseline;

import org.jspecify.annotations.NullMarked;
