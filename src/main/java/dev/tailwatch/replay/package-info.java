/**
 * A history run through the monitors, with no broker and no printing: the logic of {@code replay},
 * {@code backtest} and {@code analyze}.
 */
@NullMarked
package dev.tailwatch.replay;

import org.jspecify.annotations.NullMarked;
