package dev.tailwatch.book;

import org.jspecify.annotations.Nullable;

/**
 * What is held of one price series. Its three amounts add up, and are negative if it is short.
 *
 * @param converted a market value in the book's currency, which is the same every day
 * @param value the same in the currency of the price
 * @param quantity a number of units, whose value moves with the price
 * @param rate null if the price is in the book's currency
 */
record Position(
    String series, double converted, double value, double quantity, @Nullable Rate rate) {
  boolean isHeld() {
    return converted != 0 || value != 0 || quantity != 0;
  }

  Position plus(Position lot) {
    return new Position(
        series, converted + lot.converted, value + lot.value, quantity + lot.quantity, rate);
  }

  /** Its market value in the book's currency; NaN if that takes a price or a rate that is NaN. */
  double exposure(double price, double conversion) {
    double own = value + (quantity == 0 ? 0 : quantity * Math.abs(price));
    return converted + (own == 0 ? 0 : own * conversion);
  }
}
