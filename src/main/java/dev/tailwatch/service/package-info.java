/**
 * The wiring of Kafka, HTTP, metrics and delivery into a running service, and the demo that feeds
 * one.
 */
@NullMarked
package dev.tailwatch.service;

import org.jspecify.annotations.NullMarked;
