package dev.tailwatch.streams;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.monitor.state.DamagedStateException;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;

/** One series' own code threw, which need not stop the others. The message gives the cause. */
final class SeriesFailure extends Exception {
  private static final long serialVersionUID = 1;

  private SeriesFailure(RuntimeException cause) {
    super(
        cause instanceof DamagedStateException
            ? "its stored state is damaged: " + cause.getMessage()
            : "its monitor failed: " + cause,
        cause);
  }

  /**
   * Runs code that concerns one series alone. It may read the store, whose failures pass, as does a
   * refusal of a newer format. It must neither write to the store nor forward a record.
   */
  static <T> T guard(Supplier<T> code) throws SeriesFailure {
    try {
      return code.get();
    } catch (RuntimeException e) {
      if (e instanceof BadInputException
          || KafkaFailure.causes(e).anyMatch(KafkaException.class::isInstance)) {
        throw e;
      }
      throw new SeriesFailure(e);
    }
  }
}
