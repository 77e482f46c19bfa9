// One uPlot chart in a card: axes, legend, tooltip, marks, and a zoom that survives refreshes.

const cssColor = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const chartFont = (size) => `${size}px ${cssColor('font')}`;

// A scale maps values to plotted positions. uPlot's own logarithmic axes cannot show both signs.
const LINEAR = { name: 'linear', to: (value) => value, from: (position) => position };
const LOG = { name: 'log', to: Math.log10, from: (position) => 10 ** position, least: 0 };

/** Linear within about ±unit, logarithmic beyond. */
const signedLog = (unit) => ({
  name: 'signed log',
  to: (value) => Math.asinh(value / unit),
  from: (position) => unit * Math.sinh(position),
  least: unit,
});

/** The scale of a y axis. uPlot has ticks only for ordinary sizes, so others are plotted in a unit of their own. */
function fittedScale({ y, lines }) {
  if (y.range || (y.scale ?? LINEAR) !== LINEAR) return y.scale;
  const size = lines[0].values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (size === 0 || (size > 1e-9 && size < 1e12)) return LINEAR;
  const unit = 10 ** Math.max(-300, Math.floor(Math.log10(size)));
  return { ...LINEAR, unit, to: (value) => value / unit, from: (position) => position * unit };
}

/** Round values between two positions of a logarithmic scale, at least `gap` apart. */
function roundTicks(scale, min, max, gap) {
  const [low, high] = [scale.from(min), scale.from(max)];
  // An axis may reach past the powers of ten that a number can hold.
  const top = Math.min(308, Math.ceil(Math.log10(Math.max(-low, high))));
  const bottom = Math.max(-323, Math.floor(Math.log10(scale.least || low)));
  const ticks = [];
  const offer = (value) => {
    const position = scale.to(value);
    const free = ticks.every((tick) => Math.abs(tick - position) >= gap);
    if (position >= min && position <= max && free) ticks.push(position);
  };
  offer(0);
  const decades = (max - min) / (scale.to(10 ** top) - scale.to(10 ** (top - 1)));
  const mantissas = decades > 3 ? [1] : decades > 1.7 ? [1, 3] : decades > 1 ? [1, 5, 2] : [1, 5, 2, 3, 7, 1.5];
  for (const mantissa of mantissas) {
    for (let power = top; power >= bottom; power--) {
      offer(mantissa * 10 ** power);
      offer(-mantissa * 10 ** power);
    }
  }
  if (ticks.length < 2) [0.1, 0.5, 0.9].forEach((share) => offer(scale.from(min + share * (max - min))));
  return ticks.sort((a, b) => a - b);
}

const DAY = 86400;
// By tick spacing: the label, then what is added when the year, month or day turns.
const TIME_LABELS = [
  [365 * DAY, '{YYYY}', null, null, null, null, null, null, 1],
  [28 * DAY, '{MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [DAY, '{D} {MMM}', '\n{YYYY}', null, null, null, null, null, 1],
  [60, '{HH}:{mm}', '\n{D} {MMM} {YYYY}', null, '\n{D} {MMM}', null, null, null, 1],
  [1, '{HH}:{mm}:{ss}', '\n{D} {MMM} {YYYY}', null, '\n{D} {MMM}', null, null, null, 1],
  [0.001, '{mm}:{ss}.{fff}', '\n{D} {MMM} {HH}h', null, null, null, null, null, 1],
];

function axisOptions(axis, horizontal) {
  const scale = axis.scale ?? LINEAR;
  const linear = scale.name === LINEAR.name;
  const space = horizontal ? (axis.time ? 84 : 56) : 30;
  const options = {
    stroke: cssColor('muted'),
    font: chartFont(11),
    label: axis.label,
    labelFont: chartFont(11),
    labelSize: 16,
    grid: { stroke: cssColor('grid'), width: 1 },
    ticks: { show: false },
    gap: 6,
    space,
    size: horizontal
      ? (axis.time ? 38 : 24)
      : (plot, labels) => 14 + 6.6 * Math.max(4, ...(labels ?? []).map((label) => label.length)),
    values: axis.time
      ? TIME_LABELS
      : (plot, ticks) => ticks.map((tick) => (tick == null ? '' : level(scale.from(tick), linear ? 12 : 4))),
  };
  if (axis.whole) options.filter = (plot, ticks) => ticks.map((tick) => (Number.isInteger(tick) ? tick : null));
  if (!linear) {
    options.splits = (plot, index, min, max) => {
      const pixels = (horizontal ? plot.bbox.width : plot.bbox.height) / uPlot.pxRatio;
      return roundTicks(scale, min, max, ((max - min) * space * 0.8) / pixels);
    };
  }
  return options;
}

function seriesOptions(line) {
  const color = cssColor(line.color);
  if (line.dots) {
    const points = { show: true, size: line.dots, width: 0, fill: color, stroke: color };
    return { stroke: color, paths: () => null, points };
  }
  return {
    stroke: color,
    width: line.edge ? 0 : line.width ?? 1.5,
    auto: !line.distant,
    dash: line.dash,
    spanGaps: line.spanGaps,
    pxAlign: 0,
    points: { show: (plot) => !line.edge && plot.data[0].length < 3, size: 6, width: 0, fill: color },
  };
}

/** Each value as the median of its column, so that a restless line stays a line when it is crowded. */
function steadied(xs, ys, column) {
  const result = [...ys];
  for (let from = 0, to = 0; from < xs.length; from = to) {
    while (to < xs.length && (to === from || xs[to] - xs[from] < column)) to++;
    const known = ys.slice(from, to).filter((y) => y != null);
    if (known.length < 2) continue;
    const median = quantileOf(known, 0.5);
    for (let i = from; i < to; i++) result[i] = ys[i] == null ? null : median;
  }
  return result;
}

function padded(min, max) {
  const margin = (max - min || Math.abs(max) || 1) * 0.07;
  return [min - margin, max + margin];
}

/**
 * Draws a figure: {x, y, lines, band, rules, marks, keys}, or {absent: reason}. An axis has `scale`,
 * `label` and `format`; x has `values`, `time` and `whole`; y may have a `range`. Rules are
 * horizontal lines, and marks vertical ones, shaded from their `since` to their `until`; `keys` explain
 * them. A `distant` line widens the y axis only so far that the others stay readable, and a `steady`
 * one is drawn through the median of each pixel.
 */
class Chart {
  constructor(title, hint, height = 220) {
    this.height = height;
    this.legend = el('div.legend');
    this.tools = el('div.chart-tools');
    this.unzoom = el('button.quiet', { hidden: '', onclick: () => this.resetZoom() }, 'Reset zoom');
    this.canvas = el('div.canvas', { role: 'img', 'aria-label': `${title}. ${hint}` });
    this.absent = el('p.absent', { hidden: '' });
    this.tip = el('div.tip', { hidden: '' });
    this.tools.append(this.unzoom);
    this.node = el('section.card.chart',
      el('header', el('div', el('h2', title), el('p.hint', hint)), this.tools),
      this.canvas, this.absent, this.legend);
    this.resizes = new ResizeObserver(() => this.plot?.setSize(this.size()));
    this.resizes.observe(this.canvas);
  }

  size() {
    return { width: Math.max(this.canvas.clientWidth, 200), height: this.height };
  }

  draw(figure) {
    this.figure = figure;
    this.absent.hidden = !figure.absent;
    this.absent.textContent = figure.absent ?? '';
    this.canvas.hidden = this.legend.hidden = this.tools.hidden = Boolean(figure.absent);
    if (figure.absent) return this.discard();

    figure.y.scale = fittedScale(figure);
    const finite = (position) => (Number.isFinite(position) ? position : null);
    const place = (values, scale = LINEAR) => values.map((value) => (value == null ? null : finite(scale.to(value))));
    const xs = place(figure.x.values, figure.x.scale);
    const [from, to] = this.zoom ?? [xs[0], xs.at(-1)];
    const column = (1.5 * (to - from)) / this.size().width;
    const data = [xs, ...figure.lines.map((line) => {
      const ys = place(line.values, figure.y.scale);
      return line.steady ? steadied(xs, ys, column) : ys;
    })];
    // Whatever uPlot fixes at construction; a change of theme or of scale needs a new plot.
    const shape = JSON.stringify([
      cssColor('grid'), figure.x.time, figure.y.scale, figure.lines.map((line) => line.label),
    ]);
    if (shape !== this.shape) {
      this.discard();
      this.shape = shape;
      this.plot = new uPlot(this.options(), data, this.canvas);
      this.plot.over.append(this.tip);
      this.plot.over.addEventListener('dblclick', () => this.resetZoom());
    } else {
      this.plot.setData(data);
    }
    const keys = [...figure.lines.filter((line) => !line.edge && !line.unlisted), ...(figure.keys ?? [])];
    const last = (key) => key.distant && key.values.at(-1) != null && `, last ${figure.y.format(key.values.at(-1))}`;
    fill(this.legend, keys.map((key) => (key.color ? el('span', swatch(key), key.label, last(key)) : el('span.aside', key.label))));
  }

  resetZoom() {
    this.zoom = null;
    this.unzoom.hidden = true;
    this.draw(this.figure);
  }

  discard() {
    this.plot?.destroy();
    this.plot = this.shape = null;
  }

  close() {
    this.resizes.disconnect();
    this.discard();
  }

  options() {
    const { x, y, lines, band } = this.figure;
    return {
      ...this.size(),
      padding: [12, 24, 0, 0],
      tzDate: (time) => uPlot.tzDate(new Date(time * 1000), 'Etc/UTC'),
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 6 } },
      scales: {
        x: { time: Boolean(x.time), range: () => this.zoom ?? this.xRange() },
        y: { range: (plot, min, max) => this.yRange(plot, min, max) },
      },
      axes: [axisOptions(x, true), axisOptions(y, false)],
      series: [{}, ...lines.map(seriesOptions)],
      bands: band ? [{ series: [band.high + 1, band.low + 1], fill: cssColor(band.color) }] : [],
      hooks: {
        draw: [(plot) => this.annotate(plot)],
        setCursor: [(plot) => this.explain(plot)],
        setSelect: [(plot) => this.zoomToSelection(plot)],
      },
    };
  }

  xRange() {
    const { values, scale = LINEAR } = this.figure.x;
    let [min, max] = [scale.to(values[0]), scale.to(values.at(-1))];
    for (const mark of this.figure.marks ?? []) {
      if (mark.include) [min, max] = [Math.min(min, scale.to(mark.at)), Math.max(max, scale.to(mark.at))];
    }
    const margin = max > min ? (max - min) * 0.006 : 1;
    return [min - margin, max + margin];
  }

  yRange(plot, min, max) {
    const { y, lines, rules = [] } = this.figure;
    if (y.range) return y.range(min ?? 0, max ?? 1);
    const ruled = this.zoom ? [] : rules.map((rule) => (y.scale ?? LINEAR).to(rule.at)).filter(Number.isFinite);
    let [low, high] = [Math.min(min ?? 0, ...ruled), Math.max(max ?? 0, ...ruled)];
    const [least, most] = high > low ? [low - 1.5 * (high - low), high + 1.5 * (high - low)] : [-Infinity, Infinity];
    const [from, to] = this.zoom ?? [-Infinity, Infinity];
    const [xs, ...columns] = plot.data;
    for (const column of columns.filter((column, i) => lines[i].distant)) {
      const seen = column.filter((at, i) => at != null && xs[i] >= from && xs[i] <= to && at >= least && at <= most);
      if (seen.length) [low, high] = [Math.min(low, quantileOf(seen, 0.01)), Math.max(high, quantileOf(seen, 0.99))];
    }
    return padded(low, high);
  }

  zoomToSelection(plot) {
    const { left, width } = plot.select;
    if (width <= 0) return;
    this.zoom = [plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')];
    this.unzoom.hidden = false;
    plot.setSelect({ width: 0, height: 0 }, false);
    this.draw(this.figure);
  }

  annotate(plot) {
    const { ctx, bbox } = plot;
    const { x, y, rules = [], marks = [] } = this.figure;
    const dot = uPlot.pxRatio;
    const across = (value) => Math.round(plot.valToPos((x.scale ?? LINEAR).to(value), 'x', true));
    const stroke = (color, dashed, ...ends) => {
      ctx.strokeStyle = ctx.fillStyle = cssColor(color);
      ctx.lineWidth = dot;
      ctx.setLineDash(dashed ? [5 * dot, 4 * dot] : []);
      ctx.beginPath();
      ctx.moveTo(ends[0] + 0.5, ends[1] + 0.5);
      ctx.lineTo(ends[2] + 0.5, ends[3] + 0.5);
      ctx.stroke();
    };
    ctx.save();
    for (const rule of rules) {
      const at = Math.round(plot.valToPos((y.scale ?? LINEAR).to(rule.at), 'y', true));
      if (at >= bbox.top && at <= bbox.top + bbox.height) {
        stroke(rule.color, true, bbox.left, at, bbox.left + bbox.width, at);
      }
    }
    for (const mark of marks) {
      const at = across(mark.at);
      const right = bbox.left + bbox.width;
      const from = Math.max(across(mark.since ?? mark.at), bbox.left);
      const to = mark.until === Infinity ? right : Math.min(across(mark.until ?? mark.at), right);
      if (from < to) {
        ctx.globalAlpha = 0.1;
        ctx.fillStyle = cssColor(mark.color);
        ctx.fillRect(from, bbox.top, to - from, bbox.height);
      }
      if (at < bbox.left || at > right) continue;
      ctx.globalAlpha = mark.flag ? 0.55 : 1;
      stroke(mark.color, true, at, bbox.top, at, bbox.top + bbox.height);
      ctx.globalAlpha = 1;
      if (mark.flag) {
        ctx.beginPath();
        ctx.moveTo(at + 0.5, bbox.top);
        ctx.lineTo(at + 0.5 - 5 * dot, bbox.top - 9 * dot);
        ctx.lineTo(at + 0.5 + 5 * dot, bbox.top - 9 * dot);
        ctx.fill();
      }
    }
    ctx.restore();
  }

  explain(plot) {
    const { left, top, idx } = plot.cursor;
    this.tip.hidden = idx == null || left < 0;
    if (this.tip.hidden) return;
    const { x, y, lines, marks = [] } = this.figure;
    const i = this.nearest(plot, idx);
    const near = (mark) => Math.abs(plot.valToPos((x.scale ?? LINEAR).to(mark.at), 'x') - left) < 7;
    fill(this.tip,
      el('div.muted', x.format(x.values[i])),
      lines.filter((line) => !line.edge && !line.unlisted && line.values[i] != null).map((line) =>
        el('div.reading', swatch(line), line.label, el('b', line.describe?.(i) ?? y.format(line.values[i])))),
      marks.filter((mark) => mark.text && near(mark)).slice(-2).reverse().map((mark) => el('p', swatch(mark), mark.text)));
    const { clientWidth, clientHeight } = plot.over;
    const beside = left > clientWidth / 2 ? left - 14 - this.tip.offsetWidth : left + 14;
    this.tip.style.left = `${Math.max(-40, Math.min(beside, clientWidth - this.tip.offsetWidth))}px`;
    this.tip.style.top = `${Math.max(0, Math.min(top, clientHeight - this.tip.offsetHeight))}px`;
  }

  /** Many observations share a pixel column; of those near the pointer, it means the closest. */
  nearest(plot, index) {
    const [xs, ys] = plot.data;
    const { left, top } = plot.cursor;
    let [best, least] = [index, Infinity];
    for (const step of [-1, 1]) {
      for (let i = index; i >= 0 && i < xs.length; i += step) {
        const sideways = plot.valToPos(xs[i], 'x') - left;
        if (Math.abs(sideways) > 5) break;
        const distance = ys[i] == null ? Infinity : Math.hypot(sideways, plot.valToPos(ys[i], 'y') - top);
        if (distance < least) [best, least] = [i, distance];
      }
    }
    return best;
  }
}

function swatch(key) {
  const kind = key.dots ? 'dot' : key.flag ? 'flag' : key.area ? 'area' : key.dash ? 'dash' : 'line';
  return el(`i.swatch.${kind}`, { style: { color: `var(--${key.color})` } });
}
