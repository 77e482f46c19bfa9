package dev.tailwatch.detect.event;

import java.util.List;

/** The ways in which the newest observations can be far out. Each is judged by its own past. */
public enum View {
  /** The value, from the usual level. */
  VALUE(0),
  /** The value, from the level of the last 16: a jump that a wandering level would hide. */
  JUMP(1),
  /**
   * The level that three of the last four values reach, from that of the last 16 or the usual one.
   */
  RUN(2),
  /** How long the values have stayed well above the level that they left. */
  DURATION(3);

  static final List<View> ALL = List.of(values());

  /** Its place in arrays and in stored state. */
  final int index;

  View(int index) {
    this.index = index;
  }

  /** Whether it judges the newest value alone. */
  public boolean isSingle() {
    return this == VALUE || this == JUMP;
  }
}
