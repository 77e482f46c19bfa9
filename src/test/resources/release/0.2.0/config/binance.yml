# Binance trade and aggTrade messages, raw or from a combined stream. One series a symbol.
#   bin/tailwatch run --config config/binance.yml
inputs:
  - topics: [binance.trades]
    preset: binance
    # If records are keyed by symbol, this saves re-keying:
    # series: $key

# Most tick returns are zero, so watch the returns of ten-second closes, in both directions.
bars: {interval: 10s, aggregate: last}
transform: log-return
tail: both
grace: 2s
