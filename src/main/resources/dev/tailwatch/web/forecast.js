// Observations against the levels that were forecast for them: on a series' page, and in a backtest.

/** The name of a level by its chance of a breach: 0.01 is the 99% level. */
const confidence = (probability) => `${Number((100 - 100 * probability).toPrecision(12))}%`;

const zoneChip = (zone, text) => el(`span.chip.zone-${zone}`, text);

/** `source` has the tail, and the observations that `quantile` and `breached` belong to. */
function forecastFigure(source, { quantile, breached }, probability, format) {
  const line = timeline(source);
  const { value: values } = source.observations;
  const middle = quantileOf(values, 0.5);
  const [level, centre] = [1, 2];
  return {
    x: line.axis(line.observations()),
    y: { format },
    lines: [
      { label: 'Observations', values, color: 'trace', width: 1 },
      { label: `Forecast ${confidence(probability)} level`, values: quantile, color: 'gamma', width: 1 },
      { label: 'Median', values: quantile.map((at) => (at == null ? null : middle)), color: 'gamma', edge: true },
      { label: 'Breach', values: values.map((value, i) => (breached[i] ? value : null)), color: 'critical', dots: 6 },
    ],
    band: source.tail === 'lower'
      ? { low: level, high: centre, color: 'gamma-band' }
      : { low: centre, high: level, color: 'gamma-band' },
  };
}

/** The plot of a series' last 250 forecasts, with the digits of its estimate. */
function recentForecastsFigure(detail) {
  const source = { ...detail, observations: detail.forecasts };
  return forecastFigure(source, detail.forecasts, 0.01, (value) => levelOf(detail.estimate, value));
}

function forecastFacts({ estimate }) {
  const { method, volatility, risk, score, horizon, stale } = estimate.forecast;
  const shown = (value) => (value == null ? '–' : levelOf(estimate, value));
  return [
    el('h2', horizon ? `The sum of the next ${horizon} observations` : 'The next observation'),
    el('p.hint', method === 'filtered'
      ? `Given the present volatility${volatility == null ? '' : ` of ${level(volatility, 3)}`}.`
      : 'Recent volatility adds nothing here, so these are the levels of the window.'),
    stale && el('p.problem', 'The series stands still. If it is a price, it is stale, and these are the levels from when it last moved.'),
    factsTable(['Chance', 'Level', 'Mean beyond'],
      risk.map((each) => [oneIn(each.probability), shown(each.quantile), shown(each.expected_shortfall)])),
    score && el('p', zoneChip(score.zone, `${words(score.zone)} zone`),
      ` ${whole(score.breaches)} of the last ${whole(score.forecasts)} passed their ${horizon ? 'one-step ' : ''}99% level.`),
    score && el('p.hint', 'In 250, about 2.5 should. The Basel zone is yellow from 5, and red from 10.'),
  ];
}
