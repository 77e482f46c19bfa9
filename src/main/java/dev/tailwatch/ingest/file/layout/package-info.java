/**
 * How a file is laid out, as one immutable {@link dev.tailwatch.ingest.file.layout.Layout}. Its
 * parts read text as they say, and guess nothing.
 */
@NullMarked
package dev.tailwatch.ingest.file.layout;

import org.jspecify.annotations.NullMarked;
