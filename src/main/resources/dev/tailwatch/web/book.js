// A book: what it can lose, whose share that is, its worst days, and which positions crash together.

const POSITIONS_AT_ENDS = { largest: 30, hedges: 10 };
const PAIRS_LISTED = 10;

const money = (amount) => (amount == null ? '–' : Math.abs(amount) >= 100 ? minus(whole(amount)) : level(amount, 3));
const chiRange = (pair) => `${fixed(pair.low)} to ${fixed(pair.high)}`;

function bookView({ book, forecast }) {
  return [
    book.note && el('p.notice', sentence(book.note)),
    el('div.tiles', bookTiles(book, forecast)),
    el('div.columns',
      el('section.card.facts', positionFacts(book.positions ?? [])),
      book.worst_days && el('section.card.facts', worstDayFacts(book.worst_days))),
    book.tail_dependence && el('div.columns.dependence',
      el('section.card.facts', chiPicture(book)),
      el('section.card.facts', pairFacts(book.tail_dependence))),
  ];
}

function bookTiles({ positions = [] }, forecast) {
  const tile = (label, figure, note) => el('div.card.tile', el('span.label', label), el('div', el('span.figure', money(figure))), el('span.muted', note));
  const side = (name, sign) => {
    const values = positions.map(({ value }) => sign * value).filter((value) => value > 0);
    return tile(name, values.reduce((sum, value) => sum + value, 0), plural(values.length, 'position'));
  };
  const loss = (name, probability, field) => {
    const at = forecast?.risk.find((each) => each.probability === probability) ?? forecast?.risk[0];
    const period = forecast?.horizon ? `Over the next ${forecast.horizon} observations` : 'For the next observation';
    return at
      ? tile(`${confidence(at.probability)} ${name}`, at[field] == null ? null : -at[field], period)
      : tile(words(name), null, 'No forecast yet');
  };
  return [loss('value at risk', 0.01, 'quantile'), loss('expected shortfall', 0.025, 'expected_shortfall'), side('Long', 1), side('Short', -1)];
}

function positionFacts(positions) {
  const { largest, hedges } = POSITIONS_AT_ENDS;
  const hidden = Math.max(0, positions.length - largest - hedges);
  const shown = positions.filter((_, i) => i < largest || i >= largest + hidden);
  const shares = shown.map(({ share = 0 }) => share);
  const [least, most] = [Math.min(0, ...shares), Math.max(0, ...shares)];
  const place = (share) => (share - least) / (most - least || 1);
  const bar = (share) => el(share < 0 ? 'span.track.progress.share.theta' : 'span.track.progress.share', { 'aria-hidden': true },
    el('span.range', { style: { left: percent(place(Math.min(0, share))), right: percent(1 - place(Math.max(0, share))) } }));
  return [
    el('h2', 'Shares of the expected shortfall'),
    el('p.hint', 'Each position’s part in the book’s worst days. A hedge has a negative one.'),
    factsTable(['Position', 'Value', 'Share', ''], shown.map(({ series, value, share }) =>
      [el('bdi.clipped', { title: series }, series), money(value), share == null ? '–' : minus(`${(100 * share).toFixed(1)}%`), bar(share ?? 0)])),
    hidden > 0 && el('p.hint', `The estimate’s record also has the ${whole(hidden)} positions in between.`),
  ];
}

const worstDayFacts = (days) => [
  el('h2', 'Worst past days'),
  el('p.hint', 'What these positions would have made.'),
  factsTable(['Day', 'Book', 'Worst position', 'Its part'], days.map((day) =>
    [moment(seconds(day.time)), money(day.value), el('bdi.clipped', day.worst_series), money(day.worst_value)])),
];

const pairFacts = (pairs) => [
  el('h2', 'Closest pairs'),
  el('p.hint', 'On the worst 5% of one’s days, χ is how often the other has one of its own. Chance alone gives 0.05.'),
  factsTable(['Positions', 'χ', '95% interval'], pairs.slice(0, PAIRS_LISTED).map((pair) =>
    [[el('bdi.clipped', pair.first), ' and ', el('bdi.clipped', pair.second)], fixed(pair.chi), chiRange(pair)])),
];

/** The matrix of χ. The names come in an order that puts those that crash together side by side. */
function chiPicture({ paired, tail_dependence: pairs }) {
  const key = (...names) => JSON.stringify(names.sort());
  const byNames = new Map(pairs.map((pair) => [key(pair.first, pair.second), pair]));
  const cell = (row, column) => {
    const pair = byNames.get(key(row, column));
    if (!pair) return el(row === column ? 'td.self' : 'td');
    return el(pair.chi > 0.5 ? 'td.deep' : 'td', {
      title: `${row} and ${column}: χ ${fixed(pair.chi)} (${chiRange(pair)}), from ${plural(pair.days, 'day')}`,
      style: { background: `color-mix(in srgb, var(--critical) ${percent(1.4 * (pair.chi - 0.05))}, transparent)` },
    }, Math.round(100 * pair.chi).toString());
  };
  const head = (name) => el('th', el('bdi.clipped', { title: name }, name));
  return [
    el('h2', 'Which positions crash together'),
    el('p.hint', 'The tail dependence χ of their losses, in percent. Point at a cell for its interval.'),
    el('table.matrix',
      el('thead', el('tr', el('th'), paired.map(head))),
      el('tbody', paired.map((row) => el('tr', head(row), paired.map((column) => cell(row, column)))))),
  ];
}
