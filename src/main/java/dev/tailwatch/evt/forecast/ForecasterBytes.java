package dev.tailwatch.evt.forecast;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The bytes of {@link RiskForecaster#save}, which the library's users keep. They are released, and
 * so stay as they are. The monitor stores the forecaster's marked fields instead.
 */
final class ForecasterBytes {
  private ForecasterBytes() {}

  static void write(RiskForecaster forecaster, DataOutput out) throws IOException {
    VolatilityFilter filter = forecaster.filter;
    ConditionalMean mean = filter.location;
    GarchMixture mixture = filter.spread;
    out.writeDouble(filter.last);
    out.writeByte(filter.repeats);
    out.writeByte(forecaster.shocks);
    out.writeDouble(filter.last);
    if (mean == null || mixture == null) {
      out.writeByte(filter.first.length);
      write(out, filter.first);
    } else {
      out.writeByte(VolatilityFilter.START);
      write(out, filter.aftershock, mean.level, mean.meanSize, mean.distance);
      write(out, mean.products, mean.squares, mean.meanDistance);
      out.writeLong(mixture.count);
      write(out, mixture.longRun, mixture.variance, mixture.constant);
      for (int row = 0; row < mixture.bases.length; row++) {
        write(out, mixture.bases[row], mixture.tilts[row]);
      }
      for (int i = 0; i < mixture.standings.length; i++) {
        write(out, mixture.numerators[i], mixture.denominators[i]);
        out.writeFloat(mixture.standings[i]);
      }
    }
    ResidualPeaks peaks = forecaster.peaks;
    out.writeByte(peaks.filled);
    out.writeFloat(peaks.bar);
    out.writeByte(peaks.held);
    for (int i = 0; i < peaks.held; i++) {
      out.writeFloat(peaks.open[i]);
    }
  }

  private static void write(DataOutput out, double... values) throws IOException {
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  static void read(RiskForecaster forecaster, DataInput in, byte[] history) throws IOException {
    if (!ResidualPeaks.areBlocks(history)) {
      throw new IOException("the stored residuals are of an unknown format");
    }
    VolatilityFilter filter = forecaster.filter;
    in.readDouble(); // The last value, which comes twice.
    filter.repeats = in.readByte();
    forecaster.shocks = in.readByte();
    filter.last = in.readDouble();
    int gathered = in.readByte();
    if (gathered < VolatilityFilter.START) {
      filter.first = new double[gathered];
      for (int i = 0; i < gathered; i++) {
        filter.first[i] = in.readDouble();
      }
    } else {
      filter.aftershock = in.readDouble();
      filter.location = readMean(in);
      filter.spread = readMixture(in);
      filter.predict();
    }
    ResidualPeaks peaks = forecaster.peaks;
    peaks.closed = history;
    peaks.filled = in.readUnsignedByte();
    peaks.bar = in.readFloat();
    peaks.held = in.readByte();
    for (int i = 0; i < peaks.held; i++) {
      peaks.open[i] = in.readFloat();
    }
  }

  private static ConditionalMean readMean(DataInput in) throws IOException {
    ConditionalMean mean = new ConditionalMean(in.readDouble(), in.readDouble());
    mean.distance = in.readDouble();
    mean.products = in.readDouble();
    mean.squares = in.readDouble();
    mean.meanDistance = in.readDouble();
    mean.fitShare();
    return mean;
  }

  private static GarchMixture readMixture(DataInput in) throws IOException {
    GarchMixture mixture = new GarchMixture();
    mixture.count = in.readLong();
    mixture.longRun = in.readDouble();
    mixture.variance = in.readDouble();
    mixture.constant = in.readDouble();
    for (int row = 0; row < mixture.bases.length; row++) {
      mixture.bases[row] = in.readDouble();
      mixture.tilts[row] = in.readDouble();
    }
    for (int i = 0; i < mixture.standings.length; i++) {
      mixture.numerators[i] = in.readDouble();
      mixture.denominators[i] = in.readDouble();
      mixture.standings[i] = in.readFloat();
    }
    mixture.weigh();
    return mixture;
  }
}
