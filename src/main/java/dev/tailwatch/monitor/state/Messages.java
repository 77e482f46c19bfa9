package dev.tailwatch.monitor.state;

/** The stored fields of an object that has no pages of its own, as one message. */
public final class Messages {
  private Messages() {}

  public static byte[] write(Object state) {
    return MessageWriter.write(
        state,
        (section, value) -> {
          throw new IllegalStateException("a single message cannot hold " + section);
        });
  }

  /** Fills a new object; throws {@link DamagedStateException}. */
  public static void read(byte[] message, Object state) {
    MessageReader.read(message, state.getClass(), state, (section, type, present) -> present);
  }
}
