// Elements, numbers and words. Whatever comes from the data enters the page as a text node.

/** An element from "tag.class.class", optional attributes, and children; absent ones are skipped. */
function el(name, ...parts) {
  const [tag, ...classes] = name.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes);
  for (const part of parts.flat(Infinity)) {
    if (part == null || part === false) continue;
    if (typeof part !== 'object' || part instanceof Node) {
      node.append(part);
      continue;
    }
    for (const [key, value] of Object.entries(part)) {
      if (value == null) continue;
      if (key === 'style') Object.assign(node.style, value);
      else if (key.startsWith('on')) node.addEventListener(key.slice(2), value);
      else node.setAttribute(key, value);
    }
  }
  return node;
}

/** Replaces only the children that differ, so that a refresh keeps selections and focus. */
function fill(container, ...children) {
  const fresh = [...el('div', children).childNodes];
  fresh.forEach((node, i) => {
    const old = container.childNodes[i];
    if (!old) container.append(node);
    else if (!old.isEqualNode(node)) old.replaceWith(node);
  });
  while (container.childNodes.length > fresh.length) container.lastChild.remove();
}

/** A table whose first column names its rows and whose others are figures; nothing if it has no rows. */
const factsTable = (heads, rows) => rows.length > 0 && el('table',
  el('thead', el('tr', heads.map((head, i) => el(i ? 'th.number' : 'th', head)))),
  el('tbody', rows.map((row) => el('tr', row.map((cell, i) => el(i ? 'td.number' : 'td', cell))))));

const minus = (text) => text.replace(/^-/, '−');
const whole = (value) => Math.round(value).toLocaleString('en-US');
const plural = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
const fixed = (value) => minus(value.toFixed(2).replace(/^-(0\.00)$/, '$1'));
const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (/[.!?]$/.test(text) ? '' : '.');
const words = (name) => name[0].toUpperCase() + name.slice(1).replaceAll('_', ' ');

/** A level in the user's unit, which may be of any size, or absent. */
function level(value, digits = 4) {
  if (!Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) {
    return minus(value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e'));
  }
  const short = size >= 1e6 && Number(value.toPrecision(digits)) === Number(value.toPrecision(Math.min(digits, 4)));
  return minus(value.toLocaleString('en-US', { notation: short ? 'compact' : 'standard', maximumSignificantDigits: digits }));
}

/** A level with three digits past those that it shares with its origin: 1,000,004.2 and not 1M. */
function levelOf({ origin = 0, threshold = 0 }, value) {
  const shared = Math.log10(Math.abs(origin) / Math.abs(Math.abs(threshold) - Math.abs(origin)));
  return level(value, 3 + (shared > 0 ? Math.min(12, Math.ceil(shared)) : 0));
}

const oneIn = (probability) => `1 in ${whole(1 / probability)}`;
const seconds = (iso) => Date.parse(iso) / 1000;

/** A moment in UTC, like the records; midnight is shown as the day alone. */
function moment(epochSeconds) {
  const [day, time] = new Date(epochSeconds * 1000).toISOString().split(/[T.]/);
  return time === '00:00:00' ? day : `${day} ${time} UTC`;
}

function span(length) {
  const units = [[365.25 * 86400, 'year'], [86400, 'day'], [3600, 'hour'], [60, 'minute']];
  const [size, unit] = units.find(([size]) => length >= 2 * size) ?? [1, 'second'];
  return plural(Math.round(length / size), unit);
}

/** Rows of a file without a time column carry their number as seconds since the epoch. */
const isNumbered = (row) => {
  const time = seconds(row.last_observation);
  return row.numbered ?? (time >= 0 && time < Math.max(365 * 86400, 2 * row.seq));
};

function lastSeen(row, live) {
  if (isNumbered(row)) return `no. ${whole(row.seq)}`;
  const time = seconds(row.last_observation);
  const age = Date.now() / 1000 - time;
  if (!live || age > 30 * 86400 || age < -300) return moment(time).split(' ')[0];
  return age < 5 ? 'just now' : `${span(age)} ago`;
}

const STATUSES = {
  ok: 'Estimated',
  warming_up: 'Warming up',
  light_tail: 'Light tail',
  degenerate: 'Degenerate',
};

const ALERT_NAMES = {
  tail_heaviness: { up: 'Heavier tail', down: 'Lighter tail' },
  clustering: { up: 'More clustering', down: 'Less clustering' },
  tail_level: { up: 'Higher extremes', down: 'Lower extremes' },
  extreme_event: { up: 'Extreme event', down: 'Extreme event' },
  no_data: { up: 'No data' },
  value_at_risk: { up: 'Value at risk over limit' },
  expected_shortfall: { up: 'Shortfall over limit' },
  loss: { up: 'Loss over limit' },
  breach: { up: 'Forecast breached' },
};

function alertName(alert) {
  if (alert.kind === 'tail_level' && alert.tail === 'lower') {
    return alert.direction === 'up' ? 'Deeper extremes' : 'Shallower extremes';
  }
  return ALERT_NAMES[alert.kind]?.[alert.direction] ?? words(alert.kind);
}

const SEVERITIES = ['critical', 'warning', 'info'];
const urgentFirst = (alerts) =>
  [...alerts].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));

const alertChip = (alert) =>
  el(`span.chip.${alert.severity}`, { title: `${words(alert.severity)}: ${alert.summary}` }, alertName(alert));

/** Whether there are enough observations for γ, but too few days to learn the season that θ needs. */
const isLearning = (estimate) => estimate.status === 'warming_up' && Boolean(estimate.tail_index);

const statusLabel = (estimate) =>
  el(`span.status.${estimate.status}`, { title: estimate.reason }, STATUSES[estimate.status] ?? words(estimate.status));

const BASELINES = { drift: 'slow drift', daily: 'daily rhythm', weekly: 'weekly rhythm', periodic: 'periodic rhythm' };

/** Whether anything was taken out, so that rare levels depend on the time. */
const adjusts = ({ baseline }) => Boolean(baseline && (baseline.kind !== 'none' || baseline.steps));

/** A few words on the baseline; nothing if none was taken out. */
function baselineName(estimate) {
  if (isLearning(estimate)) return 'learning a season';
  return adjusts(estimate) ? BASELINES[estimate.baseline.kind] ?? 'new level' : null;
}

const tailLabel = (tail) => el('span.tail', tail === 'absolute' ? 'absolute values' : `${tail} tail`);

/** A share from 0 to 1 as a CSS length. */
const percent = (share) => `${(100 * Math.min(1, Math.max(0, share))).toFixed(1)}%`;

/** An index and its interval on a track from 0 to 1. */
const intervalBar = (index, hue) =>
  el(`span.track.${hue}`, { 'aria-hidden': true },
    el('span.range', { style: { left: percent(index.low), right: percent(1 - index.high) } }),
    el('span.point', { style: { left: percent(index.value) } }));

const warmUpBar = (estimate) =>
  el('span.track.progress', { 'aria-hidden': true },
    el('span.range', { style: { left: 0, right: percent(estimate.needed / (estimate.n + estimate.needed)) } }));

/** The risk figure that overview and tiles lead with: the one nearest to 1 in 1000, for this time if that matters. */
function leadingRisk(estimate) {
  const distance = (risk) => Math.abs(Math.log(risk.probability * 1000));
  const now = adjusts(estimate) && estimate.baseline.risk?.map((risk) => ({ ...risk, now: true }));
  return [...(now || estimate.risk || [])].sort((a, b) => distance(a) - distance(b))[0];
}
