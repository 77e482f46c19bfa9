/**
 * Turns the pages of earlier releases into those of today. It writes fields by their numbers, so it
 * stays as it is when the algorithms change.
 */
@NullMarked
package dev.tailwatch.monitor.migration;

import org.jspecify.annotations.NullMarked;
