/** How the marked fields of a series become numbered pages, and are read from them again. */
@NullMarked
package dev.tailwatch.monitor.state;

import org.jspecify.annotations.NullMarked;
