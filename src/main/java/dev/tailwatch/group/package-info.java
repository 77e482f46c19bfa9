/**
 * Judges the series of a server or a service together: one score against the group's own past, and
 * one incident that names the members that moved most.
 */
@NullMarked
package dev.tailwatch.group;

import org.jspecify.annotations.NullMarked;
