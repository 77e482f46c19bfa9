package dev.tailwatch.group;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Tail;
import dev.tailwatch.stage.Member;
import dev.tailwatch.stage.Tick;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.state.Stored;
import dev.tailwatch.text.LabelledName;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Has one incident for as long as any member has an extreme event. */
public final class GroupMonitor implements Whole {
  private final String group;
  private final Map<String, String> labels;
  private final Results out;
  private @Stored(1) byte @Nullable [] firingRecord;

  GroupMonitor(String group, GroupSettings settings, Results out) {
    this.group = group;
    this.labels = LabelledName.parse(group).labels();
    this.out = out;
  }

  @Override
  public void tick(Tick tick) {
    Instant time = Micros.toInstant(tick.timeMicros());
    List<Incident.Member> moved = new ArrayList<>();
    for (Member member : tick.members()) {
      for (Contribution said : member.now()) {
        if (said instanceof Contribution.Scored it
            && it.severityOf(Alert.Kind.EXTREME_EVENT) != null) {
          Tail tail = it.value() < it.expected() ? Tail.LOWER : Tail.UPPER;
          moved.add(
              new Incident.Member(
                  member.name(), tail, 1, it.value(), it.expected(), time, List.of()));
        }
      }
    }
    int size = tick.members().size();
    Incident firing = firingRecord == null ? null : RecordJson.read(firingRecord, Incident.class);
    if (firing == null && !moved.isEmpty()) {
      firing =
          new Incident(
              Integer.toHexString((group + time).hashCode()),
              group,
              labels,
              Alert.State.FIRING,
              time,
              time,
              Alert.Severity.WARNING,
              moved.get(0).series() + " moved first.",
              moved,
              moved.size(),
              size,
              1,
              null);
      firingRecord = RecordJson.write(firing);
      out.incident(firing);
    } else if (firing != null && moved.isEmpty()) {
      out.incident(firing.resolved(time, Alert.Resolution.RETURNED, "It is over."));
      firing = null;
      firingRecord = null;
    }
    out.group(new GroupSummary(group, labels, time, size, (double) moved.size(), firing));
  }
}
