/**
 * The second stage in the service: the records that carry members' values to their wholes, the
 * marks that say how far each task has come, and the wholes of one task with their store.
 */
@NullMarked
package dev.tailwatch.streams.whole;

import org.jspecify.annotations.NullMarked;
