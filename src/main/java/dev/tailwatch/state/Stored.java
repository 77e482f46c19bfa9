package dev.tailwatch.state;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field that outlives a restart. It is stored under its number, as in Protocol Buffers, so
 * adding or removing one needs no new format:
 *
 * <ul>
 *   <li>A field that the stored state lacks keeps the value that the constructor gave it. In a
 *       record it is zero or null.
 *   <li>A stored number that no field has is passed over. So a released number is never given to
 *       another field, and a released enum constant keeps its name.
 * </ul>
 *
 * <p>A field may be a number, a boolean, a string, an enum, an array of bytes, longs, floats or
 * doubles, an object with such fields, or a list of those. An object is filled in place, and so
 * keeps its settings. One that is null until it is loaded needs a constructor without parameters. A
 * field that changes and is not stored is marked {@code transient}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Stored {
  /** From 1, and unique within the class and its superclasses. */
  int value();

  /**
   * Marks a field that is stored in pages of its own, which are written only when they change: a
   * {@link PageRing}, or something large that seldom changes. A record or an array of bytes must be
   * replaced, not altered.
   */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  @interface In {
    Section value();
  }

  /** Marks a method that brings the stored fields up to date. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.METHOD)
  @interface BeforeSave {}

  /** Marks a method that derives the transient fields, and fits the state to the settings. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.METHOD)
  @interface AfterLoad {}
}
