package dev.tailwatch.monitor.alert;

import static dev.tailwatch.monitor.alert.AlertWording.clause;
import static dev.tailwatch.monitor.alert.AlertWording.count;
import static dev.tailwatch.monitor.alert.AlertWording.duration;
import static dev.tailwatch.monitor.alert.AlertWording.level;

import dev.tailwatch.detect.event.Event;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Tail;
import dev.tailwatch.window.Pace;
import java.time.temporal.ChronoUnit;

/** The sentences of {@code extreme_event}. They go by the clock where the series has one. */
final class EventWording {
  private EventWording() {}

  static String raised(
      Tail tail, Event event, OpenAlert alert, double actual, double expected, Pace pace) {
    String side =
        switch (tail) {
          case UPPER -> "high";
          case LOWER -> "low";
          case ABSOLUTE -> "magnitude";
        };
    String value = level(actual, alert.before());
    String what =
        event.view().isSingle()
            ? "An extreme " + side + " of " + value
            : "A run of extreme " + side + "s around " + value;
    return what
        + clause(", where about %s was expected", expected, actual)
        + clause("; the alert level was %s", alert.before(), actual)
        + ". "
        + why(event, pace)
        + began(alert, pace);
  }

  static String replaced(Event event, double actual, double level) {
    return event.grade() == Event.Grade.LASTING
        ? "Replaced by a new alert: the incident goes on."
        : "Replaced by a new alert: the burst went on to " + level(actual, level) + ".";
  }

  static String over(boolean accepted, double worst, double level) {
    return (accepted
            ? "Accepted as the new baseline: the series stays there."
            : "Returned: the burst is over.")
        + clause(" Its worst value was %s.", worst, level);
  }

  private static String why(Event event, Pace pace) {
    return switch (event.grade()) {
      case ROUTINE -> "It comes on a schedule, at about its usual size.";
      case BLIP -> "It is a lone value on a series that has always been zero.";
      case LASTING -> "It is critical because it lasts.";
      case RARE, LARGE ->
          !Double.isFinite(event.period())
              ? "The series has varied too little to say how rare that is."
              : "That happens "
                  + (event.rarer() ? "less than" : "about")
                  + " once in "
                  + (pace.hasClock()
                      ? duration(event.period() * pace.spacingMicros() / 1e6)
                      : count(event.period()) + " observations")
                  + ".";
    };
  }

  private static String began(OpenAlert alert, Pace pace) {
    if (alert.sinceSeq() == alert.seq()) {
      return "";
    }
    return " It began at "
        + (pace.hasClock()
            ? Micros.toInstant(alert.sinceMicros()).truncatedTo(ChronoUnit.SECONDS)
            : "observation " + alert.sinceSeq())
        + ".";
  }
}
