/**
 * Deciding that there is an incident: {@code Scorer} scores each observation by the peaks of the
 * weeks before, {@code Floor} lists what an alert must pass, and {@code Incident} is its life.
 * Tuned constants were chosen on the web, cloud and NAB sets and on healthy simulated series.
 */
@NullMarked
package dev.tailwatch.detect.event;

import org.jspecify.annotations.NullMarked;
