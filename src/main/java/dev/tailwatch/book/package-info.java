/**
 * A book of positions: reads them, lines their prices up, and makes its profit and loss a series.
 * It keeps the past prices, so that the past can be valued again when the positions change.
 */
@NullMarked
package dev.tailwatch.book;

import org.jspecify.annotations.NullMarked;
