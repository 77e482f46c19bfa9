/** What the commands print and write: lines for a terminal, CSV files and pages. */
@NullMarked
package dev.tailwatch.report;

import org.jspecify.annotations.NullMarked;
