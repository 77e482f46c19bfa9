/** The commands and their options. Each turns flags into a call. */
@NullMarked
package dev.tailwatch.cli;

import org.jspecify.annotations.NullMarked;
