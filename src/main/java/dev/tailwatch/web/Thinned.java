package dev.tailwatch.web;

import java.util.ArrayList;
import java.util.List;

/** Evenly spaced items of a growing sequence, from its first on. */
public final class Thinned<T> {
  private List<T> kept = new ArrayList<>();
  private long seen;
  private long stride = 1;

  /** Takes the next item, and halves what is kept until that is at most {@code most}. */
  public void add(T item, int most) {
    if (seen++ % stride == 0) {
      kept.add(item);
    }
    while (kept.size() > most) {
      List<T> half = new ArrayList<>();
      for (int i = 0; i < kept.size(); i += 2) {
        half.add(kept.get(i));
      }
      kept = half;
      stride *= 2;
    }
  }

  public List<T> kept() {
    return kept;
  }

  long seen() {
    return seen;
  }
}
