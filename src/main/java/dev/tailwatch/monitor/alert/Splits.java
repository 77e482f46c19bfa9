package dev.tailwatch.monitor.alert;

import dev.tailwatch.model.Alert;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Points out a log-return that is just what a stock split gives. */
public final class Splits {
  /** The usual numbers of shares for one. */
  private static final int[] RATIOS = {2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100};

  /** The day's own move: three volatilities of a usual stock. Under half the step from 7 to 8. */
  private static final double MOVE = 0.06;

  private static final Set<Alert.Kind> OF_A_VALUE =
      Set.of(Alert.Kind.EXTREME_EVENT, Alert.Kind.LOSS, Alert.Kind.BREACH);

  private Splits() {}

  /** An alert on log-returns, with a further sentence if its value looks like a split. */
  public static Alert pointOut(Alert alert) {
    Double value = alert.after();
    String ratio =
        value != null && alert.state() == Alert.State.FIRING && OF_A_VALUE.contains(alert.kind())
            ? ratio(Math.abs(value))
            : null;
    return ratio == null
        ? alert
        : alert.withSummary(
            alert.summary()
                + " The price moved by about "
                + ratio
                + ", so it looks like a split that was not adjusted for"
                + (ratio.matches("10+:1") ? ", or a misplaced decimal point." : "."));
  }

  private static @Nullable String ratio(double size) {
    for (int ratio : RATIOS) {
      if (Math.abs(size - Math.log(ratio)) < MOVE) {
        return ratio + ":1";
      }
    }
    // Real crashes of a third are not rare, so this one must fit better.
    return Math.abs(size - Math.log(1.5)) < MOVE / 2 ? "3:2" : null;
  }
}
