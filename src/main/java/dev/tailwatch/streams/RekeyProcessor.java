package dev.tailwatch.streams;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.streams.order.Marks;
import dev.tailwatch.streams.order.Survey;
import dev.tailwatch.streams.record.Output;
import dev.tailwatch.streams.record.Rekeyed;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Decodes the inputs whose keys are not series names, and keys each observation by its series. */
final class RekeyProcessor extends DecodingProcessor<byte[]> {
  /** Stands for the repartition topic in an {@link Output}. */
  static final String REKEYED = "";

  private final Map<String, Boolean> scatters = new HashMap<>();

  /** Once a topic's observations are held, later ones must not overtake them. */
  private final Set<String> merged = new HashSet<>();

  private final Consumer<Observation> bySeries;
  private final Predicate<String> reads;

  /** Wholes wait for every input, whether or not it scatters. */
  private final boolean marksAll;

  private @Nullable Marks marks;
  private boolean scattered;
  private long sentMillis;

  /** {@code reads} tells its own topics from those of other sources. */
  RekeyProcessor(Instance instance, Predicate<String> reads) {
    super(instance);
    this.reads = reads;
    marksAll = !instance.job.plan().isEmpty();
    bySeries = instance.job.bySeries(this::rekey);
  }

  @Override
  public void init(ProcessorContext<byte[], Output> context) {
    super.init(context);
    Marks fresh = new Marks(context.taskId().partition(), reads);
    marks = fresh;
    context.schedule(
        Marks.PERIOD,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          Survey survey = instance.survey;
          if (survey != null && instance.brokerAnswers) {
            fresh.tick(survey).stream()
                .filter(mark -> isMerged(mark.topic()) || marksAll)
                .forEach(this::send);
          }
        });
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context().recordMetadata().orElseThrow();
    scattered = isMerged(source.topic());
    sentMillis = record.timestamp();
    decode(decoder().orElseThrow(), record);
    if (marksAll || scatters(source.topic())) {
      requireNonNull(marks).read(source.topic(), source.offset(), sentMillis);
    }
  }

  @Override
  public void observation(String series, long timeMicros, double value, Reading reading) {
    bySeries.accept(new Observation(series, timeMicros, value, reading));
  }

  private void rekey(Observation observation) {
    send(
        scattered
            ? new Rekeyed.Scattered(
                observation,
                topic(),
                context().taskId().partition(),
                sentMillis,
                context().currentSystemTimeMs())
            : new Rekeyed.Plain(observation));
  }

  /** A topic of one partition is in order as it is. One too new for the survey may have more. */
  private boolean isMerged(String topic) {
    Survey survey = instance.survey;
    if (survey != null && scatters(topic) && survey.partitions().getOrDefault(topic, 0) != 1) {
      merged.add(topic);
    }
    return merged.contains(topic);
  }

  private boolean scatters(String topic) {
    return scatters.computeIfAbsent(topic, instance.inputs::scatters);
  }

  private void send(Rekeyed record) {
    send(REKEYED, record.key(), record.bytes());
  }
}
