# The ticker channel of Coinbase Exchange. One series a product; other messages are skipped.
#   bin/tailwatch run --config config/coinbase.yml
inputs:
  - topics: [coinbase.ticker]
    preset: coinbase
    # For the matches channel:
    # filter: {type: match}

# Most tick returns are zero, so watch the returns of ten-second closes, in both directions.
bars: {interval: 10s, aggregate: last}
transform: log-return
tail: both
grace: 2s
