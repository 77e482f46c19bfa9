// One series: what its estimate means, its plots, its risk figures and its alerts.

const ALERTS_AT_FIRST = 8;

const when = (detail, record) =>
  (isNumbered(detail) ? `at observation ${whole(record.seq)}` : moment(seconds(record.time)));

class Detail {
  constructor(app) {
    this.app = app;
    this.series = app.place.get('series');
    this.tail = app.place.get('tail');
    this.charts = {
      observations: new Chart('Observations', 'The values, and the levels that they are judged against. Drag to zoom.', 280),
      forecasts: new Chart('Forecasts', 'The last 250 observations, each against the level forecast for it.', 200),
      gamma: new Chart('Tail index γ over time', 'Higher is heavier: rare values lie further out.', 190),
      theta: new Chart('Extremal index θ over time', 'Lower is burstier: one extreme brings others.', 190),
      levels: new Chart('Return levels', 'The fit is good where the dots follow the line.'),
      gammaPaths: new Chart('γ against k', 'Trust γ where the paths run flat.'),
      thetaPaths: new Chart('θ against k', 'Trust θ where the paths run flat.'),
    };
    const { observations, gamma, theta, levels, gammaPaths, thetaPaths } = this.charts;
    this.logButton = el('button.quiet', { onclick: () => this.toggle('logarithmic') }, 'Log scale');
    observations.tools.append(this.logButton);
    this.heading = el('div.heading', el('h1', el('bdi', this.series)));
    this.notices = el('div.notices');
    this.verdict = el('section.card.verdict');
    this.book = el('div.view.book');
    this.tiles = el('div.tiles');
    this.history = el('div.columns', gamma.node, theta.node);
    this.next = el('section.card.facts');
    this.forecast = el('div.columns.forecast', this.charts.forecasts.node, this.next);
    this.plots = el('div.view',
      observations.node, this.forecast, this.history, el('div.columns.three', levels.node, gammaPaths.node, thetaPaths.node));
    this.risk = el('section.card.facts');
    this.alerts = el('section.card.facts');
    this.content = el('div.view', { hidden: '' },
      this.book, this.verdict, this.tiles, this.plots, el('div.columns', this.risk, this.alerts));
    this.node = el('div.view',
      el('div', !app.source.only && el('a.back', { href: app.backLink() }, '← All series'), this.heading),
      this.notices, this.content);
  }

  /** An incident links to the way that a member moved, which need not be a tail that is watched. */
  async load() {
    const moved = this.app.place.get('moved');
    const detail = await this.app.source.detail(this.series, this.tail ?? moved);
    return detail.error && moved ? this.app.source.detail(this.series, this.tail) : detail;
  }

  toggle(choice) {
    this[choice] = !this[choice];
    this.show(this.detail);
  }

  show(detail) {
    this.app.entitle(this.series);
    fill(this.notices, detail.error && el('p.notice', sentence(detail.error)));
    if (detail.error) return;
    this.detail = detail;
    const { estimate } = detail;
    this.content.hidden = false;
    fill(this.heading, el('h1', el('bdi', detail.series)), tailLabel(detail.tail), statusLabel(estimate),
      el('span.muted.seen', `${plural(detail.seq, 'observation')}${isNumbered(detail) ? '' : `, latest ${moment(seconds(detail.last_observation))}`}`));
    fill(this.verdict,
      el('p.lead', sentence(detail.verdict || estimate.reason || 'This report has no plots for this series')),
      estimate.needed > 0 && warmUpBar(estimate),
      detail.armed_in > 0
        && el('p.unarmed', `Alerts are not armed yet: that takes ${plural(detail.armed_in, 'more observation')}.`),
      Object.entries(detail.skipped ?? {}).map(([reason, count]) =>
        el('p.hint.skipped', `Skipped ${plural(count, 'value')}: ${detail.skip_reasons[reason]}.`)),
      urgentFirst(detail.firing).map((alert) => el('div.firing',
        alertChip(alert), el('p', alert.summary), el('span.hint', `Fired ${when(detail, alert)}`))));
    this.book.hidden = !estimate.book;
    this.verdict.style.order = estimate.book && detail.firing.length > 0 ? -1 : '';
    fill(this.book, estimate.book && bookView(estimate));
    fill(this.tiles, tiles(estimate));
    this.tiles.hidden = !estimate.tail_index && !estimate.extremal_index;
    fill(this.risk, riskFacts(detail));
    this.risk.hidden = !estimate.risk && !estimate.return_levels;
    this.plots.hidden = !detail.observations;
    // A single sample, as analyze makes it, has no history and was never watched for alerts.
    const watched = this.app.source.live || detail.history?.length > 1 || detail.alerts?.length > 0;
    this.history.hidden = this.alerts.hidden = !watched;
    if (!detail.observations) return;
    fill(this.alerts, this.alertFacts(detail));
    this.draw(detail);
  }

  draw(detail) {
    const { observations, forecasts, gamma, theta, levels, gammaPaths, thetaPaths } = this.charts;
    this.logarithmic ??= wantsLogScale(detail);
    this.logButton.setAttribute('aria-pressed', this.logarithmic);
    observations.draw(observationsFigure(detail, this.logarithmic));
    this.forecast.hidden = !detail.estimate.forecast;
    if (!this.forecast.hidden) {
      fill(this.next, forecastFacts(detail));
      forecasts.draw(detail.forecasts ? recentForecastsFigure(detail) : { absent: 'No forecast has met its observation yet.' });
    }
    if (!this.history.hidden) {
      gamma.draw(historyFigure(detail, 'tail_index'));
      theta.draw(historyFigure(detail, 'extremal_index'));
    }
    levels.draw(returnLevelFigure(detail));
    gammaPaths.draw(pathsFigure(detail, 'tail_index'));
    thetaPaths.draw(pathsFigure(detail, 'extremal_index'));
  }

  /** Newest first, each alert with the record that resolved it. */
  alertFacts(detail) {
    const alerts = new Map();
    for (const record of [...detail.alerts, ...detail.firing]) {
      alerts.set(record.id, { ...alerts.get(record.id), [record.state]: record });
    }
    const newestFirst = [...alerts.values()]
      .map(({ firing, resolved }) => ({ alert: firing ?? resolved, resolved }))
      .sort((a, b) => b.alert.seq - a.alert.seq);
    const shown = this.allAlerts ? newestFirst : newestFirst.slice(0, ALERTS_AT_FIRST);
    return [
      el('h2', this.app.source.live ? 'Recent alerts' : 'Alerts'),
      !shown.length && el('p.absent', 'No alert has fired.'),
      shown.map(({ alert, resolved }) => el(resolved ? 'article.event.over' : 'article.event',
        el('header', alertChip(alert), el('span.muted', when(detail, alert)),
          resolved ? el('span.outcome.muted', `Resolved ${when(detail, resolved)}`) : el('b.outcome', 'Firing')),
        el('p', alert.summary),
        resolved && resolved !== alert && el('p.muted', resolved.summary))),
      shown.length < newestFirst.length
        && el('button', { onclick: () => this.toggle('allAlerts') }, `Show all ${whole(newestFirst.length)}`),
    ];
  }

  close() {
    Object.values(this.charts).forEach((chart) => chart.close());
  }
}

function tiles(estimate) {
  const tile = (label, figure, note, bar) =>
    el('div.card.tile', el('span.label', label), el('div', el('span.figure', figure ?? '–'), bar), el('span.muted', note));
  const absent = isLearning(estimate) ? 'Once the season is learnt' : 'No estimate';
  const index = (label, value, hue) => (value
    ? tile(label, fixed(value.value), `95% interval ${fixed(value.low)} to ${fixed(value.high)}`, intervalBar(value, hue))
    : tile(label, null, absent));
  const risk = leadingRisk(estimate);
  const shortfall = risk?.expected_shortfall;
  const beyond = shortfall == null ? 'No mean beyond it' : `${levelOf(estimate, shortfall)} on average beyond it`;
  const { expected, swing } = estimate.baseline ?? {};
  const shared = swing && Math.floor(Math.log10(Math.abs(swing.high) / (swing.high - swing.low)));
  const digits = 3 + (shared > 0 ? Math.min(12, shared) : 0);
  const range = swing ? `: ${level(swing.low, digits)} to ${level(swing.high, digits)}` : '';
  return [
    index('Tail index γ', estimate.tail_index, 'gamma'),
    index('Extremal index θ', estimate.extremal_index, 'theta'),
    tile('Extremes in a burst', estimate.mean_cluster_size?.toFixed(1), estimate.mean_cluster_size ? 'On average' : absent),
    adjusts(estimate) && expected != null
      && tile('Expected value', levelOf(estimate, expected), `${words(baselineName(estimate))}${range}`),
    risk
      ? tile(`${oneIn(risk.probability)} level`, levelOf(estimate, risk.quantile), risk.now ? 'At this time' : beyond)
      : tile('Rare level', null, 'No estimate'),
  ];
}

function riskFacts(detail) {
  const { estimate, observations } = detail;
  const shown = (value) => levelOf(estimate, value);
  const pace = timeSpanned(detail) / (observations?.count - 1);
  const reasons = new Set((estimate.risk ?? []).map((risk) => risk.reason).filter(Boolean));
  return [
    el('h2', 'Risk'),
    adjusts(estimate) && estimate.baseline.risk && [
      factsTable(['Chance', isNumbered(detail) ? 'Level now' : `Level at ${moment(seconds(estimate.time))}`],
        estimate.baseline.risk.map((risk) => [oneIn(risk.probability), shown(risk.quantile)])),
      el('p.hint', 'Over all the observations, with nothing taken out:'),
    ],
    factsTable(['Chance', 'Level', '95% interval', 'Mean beyond'], (estimate.risk ?? []).map((risk) => [
      oneIn(risk.probability),
      shown(risk.quantile),
      risk.low == null ? '–' : `${shown(risk.low)} to ${shown(risk.high)}`,
      risk.expected_shortfall == null ? '–' : shown(risk.expected_shortfall),
    ])),
    [...reasons].map((reason) => el('p.hint', sentence(reason))),
    factsTable(['One burst in', 'At this pace', 'Return level'], (estimate.return_levels ?? []).map(({ period, level: value }) =>
      [whole(period), pace * period >= 1 ? span(pace * period) : '–', shown(value)])),
    estimate.k && el('p.hint', `From the ${whole(estimate.k)} most extreme of ${plural(estimate.n, 'observation')}.`),
  ];
}
