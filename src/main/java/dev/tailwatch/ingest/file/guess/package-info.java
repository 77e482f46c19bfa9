/**
 * Guesses the parts of a file's layout: its table from the first lines, then its columns from their
 * cells. Where two readings make sense it names the flag that would choose.
 */
@NullMarked
package dev.tailwatch.ingest.file.guess;

import org.jspecify.annotations.NullMarked;
