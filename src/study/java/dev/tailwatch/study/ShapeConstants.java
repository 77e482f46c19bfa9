package dev.tailwatch.study;

import java.io.IOException;
import java.util.List;

/**
 * As {@link Constants}, for the detector of γ and θ: {@code bin/study shape-constants [NAME
 * [SEED]]}.
 */
public final class ShapeConstants {
  private ShapeConstants() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    List<List<double[]>> samples =
        ShapeErrors.samples(args.length > 1 ? Long.parseLong(args[1]) : 80_000_000);
    new Constants("dev.tailwatch.detect.shape", ShapeErrors.class, ShapeRun.class)
        .print(args.length > 0 ? args[0] : "", ShapeErrors.NAMES, ShapeErrors.of(samples), samples);
  }
}
