package dev.tailwatch.service;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;

/** The life of a command that runs until a signal or a failure, and then closes what it opened. */
public final class Lifetime {
  private static final long CLOSE_PATIENCE_SECONDS = 60;

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final CompletableFuture<Optional<Throwable>> ended = new CompletableFuture<>();

  /** What is done within a lifetime. */
  @FunctionalInterface
  public interface Body {
    void run(Lifetime lifetime) throws Exception;
  }

  private Lifetime() {}

  /**
   * Runs the body, waits for the end, closes everything in reverse, and returns the exit status.
   *
   * @param report tells the user of a failure, and gives the status for it
   */
  public static int run(ToIntFunction<Throwable> report, Body body) {
    Lifetime lifetime = new Lifetime();
    CompletableFuture<Integer> status = new CompletableFuture<>();
    Thread onSignal =
        new Thread(
            () -> {
              lifetime.ended.complete(Optional.empty());
              // Halting sets the status: a requested stop is a success, not the JVM's 143.
              Runtime.getRuntime()
                  .halt(
                      status.completeOnTimeout(1, CLOSE_PATIENCE_SECONDS, TimeUnit.SECONDS).join());
            });
    Runtime.getRuntime().addShutdownHook(onSignal);
    try {
      body.run(lifetime);
    } catch (Exception | Error e) {
      lifetime.fail(e);
    }
    int exit = lifetime.ended.join().map(report::applyAsInt).orElse(0);
    for (AutoCloseable resource : lifetime.opened) {
      try {
        resource.close();
      } catch (Exception e) {
        exit = Math.max(exit, report.applyAsInt(e));
      }
    }
    status.complete(exit);
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException signalled) {
      // The hook is running, and ends the process with this status.
    }
    return exit;
  }

  /** Has the resource closed at the end. Only the body's thread may call this. */
  <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }

  /**
   * Runs a task on a thread of its own, which is interrupted at the end. Its failure is the end.
   */
  void background(String name, Body task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run(this);
              } catch (Exception | Error e) {
                fail(e);
              }
            },
            name);
    thread.setDaemon(true);
    thread.start();
    opened.push(
        () -> {
          thread.interrupt();
          thread.join(2000);
        });
  }

  void fail(Throwable cause) {
    ended.complete(Optional.of(cause));
  }

  boolean isOver() {
    return ended.isDone();
  }
}
