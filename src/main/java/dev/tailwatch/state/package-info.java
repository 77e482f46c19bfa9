/**
 * All that an algorithm knows of storage: it marks the fields that are its state, and keeps bulk
 * data in a ring of packed pages.
 */
@NullMarked
package dev.tailwatch.state;

import org.jspecify.annotations.NullMarked;
