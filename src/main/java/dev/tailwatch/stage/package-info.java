/**
 * The second stage: lines up the members of a whole (a group, an aggregate or a book) by event
 * time, and hands it their values tick by tick. It has no Kafka and no clock, so the service and a
 * replay drive the same code.
 */
@NullMarked
package dev.tailwatch.stage;

import org.jspecify.annotations.NullMarked;
