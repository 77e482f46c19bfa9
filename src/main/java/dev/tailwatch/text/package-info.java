/**
 * Users' text: the labels in a series' name, globs and selectors, and showing it safely in a
 * message or on a terminal.
 */
@NullMarked
package dev.tailwatch.text;

import org.jspecify.annotations.NullMarked;
