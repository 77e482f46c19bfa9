// The page that `backtest --html` writes: its warnings and totals, and for each series a verdict, a plot and the scores.

const METHODS = { tailwatch: 'Tailwatch', historical_simulation: 'Historical simulation', ewma_normal: 'EWMA normal', compared: 'Yours' };

const UNITS = {
  none: 'No transform: figures are in the unit of the file.',
  'log-return': 'Transform log-return: figures are log-returns, so −0.02 is a fall of about 2%.',
  diff: 'Transform diff: figures are changes, in the unit of the file.',
  rate: 'Transform rate: figures are increases a second, in the unit of the file.',
};

const backtest = JSON.parse(document.getElementById('report').textContent);
const when = (epochSeconds) => (backtest.numbered ? `row ${whole(epochSeconds)}` : moment(epochSeconds));
const orDash = (value, format) => (value == null ? '–' : format(value));
const methodRows = (record, cells) => Object.entries(METHODS).filter(([key]) => record[key]).map(([key, name]) => [name, ...cells(record[key])]);

function scoresTable(result) {
  const test = ({ p_value: p, rejects }) => el(rejects ? 'b.rejected' : 'span', p < 0.001 ? '<0.001' : p.toFixed(3));
  const zones = (basel) => [zoneChip(basel.zone, `${basel.breaches} ${basel.zone}`), zoneChip(basel.worst_zone, `${basel.worst_breaches} ${basel.worst_zone}`)];
  return factsTable(
    ['Method', `Breaches (${level(result.expected_breaches, 3)} expected)`, 'Right number? Kupiec’s p',
      'Independent? Christoffersen’s p', ...(result.horizon ? [] : ['Last 250', 'Worst 250']), 'Shortfall, Z₂', 'Pinball loss'],
    methodRows(result, ({ breaches, kupiec, christoffersen, basel, z2, pinball_loss: loss }) => [
      whole(breaches), test(kupiec), test(christoffersen), ...(basel ? zones(basel) : []), orDash(z2, fixed), level(loss, 3)]));
}

function summaryCard(summary) {
  return el('section.card.facts',
    el('h2', `Over ${whole(summary.series)} series, ${summary.tail} tail, the ${confidence(summary.probability)} level: ${whole(summary.passed)} passed`),
    factsTable(
      ['Method', 'Breaches over those expected', 'Series with a wrong number', 'With breaches in runs', 'Ever red', 'Worst Z₂', 'Pinball loss over historical'],
      methodRows(summary, (each) => [fixed(each.breach_ratio), whole(each.wrong_number), whole(each.clustered),
        orDash(each.red, whole), orDash(each.worst_z2, fixed), orDash(each.pinball_ratio, fixed)])));
}

function breachList(result, { time_us: times, value: values }) {
  const rows = [...times.keys()].filter((i) => result.breached[i]);
  const { breaches } = result.tailwatch;
  return rows.length > 0 && [
    el('h2', `${rows.length < breaches ? `${whole(rows.length)} of the` : 'The'} breaches of the ${confidence(result.probability)} level`),
    el('p.hint', result.horizon ? 'Each has the start of its period, its sum, and the level that was forecast.' : 'Each has its value, and the level that was forecast.'),
    el('ul.breaches', rows.map((i) => el('li', `${when(times[i] / 1e6)}: `, el('b', level(values[i], 3)), ` past ${level(result.quantile[i], 3)}`)))];
}

/** The chosen level of a series: its verdict, plot, scores and breaches. */
class LevelView {
  constructor(source) {
    this.source = source;
    this.chart = source.observations && new Chart('Forecasts and breaches', 'Each level was forecast before its observation. Drag to zoom.', 320);
    this.verdict = el('section.card.verdict');
    this.scores = el('section.card.facts');
    this.node = el('div.view', this.verdict, this.chart?.node, this.scores);
  }

  show(result) {
    const { observations } = this.source;
    fill(this.verdict, el('p.lead', `The ${confidence(result.probability)} level. ${result.verdict}`));
    fill(this.scores, scoresTable(result), observations && breachList(result, observations));
    if (!this.chart) return;
    const figure = forecastFigure(this.source, result, result.probability, (value) => level(value));
    const marked = result.breached.filter(Boolean).length;
    if (observations.value.length < observations.count) {
      figure.keys = [{ label: `${whole(observations.value.length)} of ${whole(observations.count)} drawn, with ${whole(marked)} of ${whole(result.tailwatch.breaches)} breaches` }];
    }
    this.chart.draw(figure);
  }
}

class BacktestView {
  constructor({ results, observations, transform }) {
    const { series, tail, forecasts, from, to, horizon } = results[0];
    this.results = results;
    this.source = { tail, observations, seq: observations?.seq.at(-1), last_observation: to, numbered: backtest.numbered };
    this.level = new LevelView(this.source);
    this.choices = el('div.tools.seen');
    this.printed = [];
    this.node = el('div.view',
      el('div.heading', el('h1', el('bdi', series)), tailLabel(tail), el('span.muted', plural(forecasts, 'forecast')), this.choices),
      el('p.scope', `From ${when(seconds(from))} to ${when(seconds(to))}. ${UNITS[transform]}`,
        horizon && ` Each is the sum of ${horizon} observations; the p-values allow for the overlap of these periods.`),
      this.level.node);
    this.result = results.find((result) => result.probability === 0.01) ?? results[0];
  }

  show(result = this.result) {
    this.result = result;
    fill(this.choices, this.results.map((each) => el('button.quiet',
      { 'aria-pressed': each === result, onclick: () => this.show(each) },
      `${confidence(each.probability)} ${each.passed ? 'passes' : 'fails'}`)));
    this.level.show(result);
  }

  /** Paper has no buttons, so it gets the other levels too, without their plots. */
  showOthers(printing) {
    this.printed.forEach((node) => node.remove());
    this.printed = this.results.filter((each) => printing && each !== this.result).map((each) => this.node.appendChild(
      el('section.card.facts', el('p.lead', `The ${confidence(each.probability)} level. ${each.verdict}`),
        scoresTable(each), this.source.observations && breachList(each, this.source.observations))));
  }
}

const views = backtest.series.map((series) => new BacktestView(series));
document.title = `${backtest.title} · Tailwatch`;
document.getElementById('home').href = '#';
fill(document.getElementById('tools'), el('bdi.report-title', `Backtest of ${backtest.title}`),
  el('button.quiet', { title: 'Switch between light and dark', onclick: () => switchTheme() }, 'Theme'));
document.getElementById('main').replaceChildren(el('div.view.backtest',
  backtest.warnings && el('section.card.facts.warnings', el('h2', 'Warnings'), backtest.warnings.map((line) => el('p', line))),
  backtest.summaries && el('div.view', backtest.summaries.map(summaryCard)),
  views.map((view) => view.node),
  el('p.hint', 'A breach is an observation beyond the level forecast for it. A test with a p-value below 0.05 rejects; '
    + 'a correct forecast fails each test once in 20. Z₂ is 0 if the forecast mean of the breaches is right, and negative '
    + 'if it is too small. Of two pinball losses, the lower is the better forecast.')));
const showAll = () => views.forEach((view) => view.show());
addEventListener('themechange', showAll);
addEventListener('beforeprint', () => views.forEach((view) => view.showOthers(true)));
addEventListener('afterprint', () => views.forEach((view) => view.showOthers(false)));
showAll();
