// The table of all series. It holds one page at a time, so its cost does not grow with the fleet.

const PAGE_SIZE = 50;
const FILTERS = { all: 'All series', firing: 'Firing', ...STATUSES };

const NOT_READY = {
  starting: 'This instance is starting.',
  restoring: 'This instance is restoring its windows from Kafka. Its series appear when that is done.',
  waiting: 'This instance is waiting for Kafka or for its input. What it shows may be out of date.',
  failed: 'This instance has stopped processing. Its log has the cause.',
};

class Overview {
  constructor(app) {
    this.app = app;
    this.rows = new Map();
    this.notices = el('div.notices');
    this.filters = new Map(Object.entries(FILTERS).map(([show, label]) => [show,
      el(`button.card.filter.none.${show}`, { onclick: () => app.adjust({ show, page: null }) },
        el('span.label', label), el('span.figure', '–'))]));
    this.search = el('input', {
      type: 'search',
      placeholder: 'Search series',
      'aria-label': 'Search series',
      oninput: () => app.adjust({ q: this.search.value, page: null }),
    });
    this.search.value = app.place.get('q') ?? '';
    this.sorters = new Map();
    this.body = el('tbody');
    this.table = el('table.fleet', { hidden: '' },
      el('thead', el('tr',
        this.sorter('name', 'Series'),
        this.sorter('worst', 'Alerts'),
        this.sorter('tail_index', 'Tail index γ'),
        this.sorter('extremal_index', 'Extremal index θ'),
        el('th.optional.number', 'Rare level'),
        el('th', 'Status'),
        el('th.optional.number', 'Last seen'))),
      this.body);
    this.empty = el('div.empty', el('p', 'Loading…'));
    this.range = el('span.muted');
    this.previous = el('button', { onclick: () => this.turn(-1), hidden: '' }, 'Previous');
    this.next = el('button', { onclick: () => this.turn(1), hidden: '' }, 'Next');
    this.groups = new Groups(app);
    this.node = el('div.view',
      this.notices,
      this.groups.node,
      el('div.filters', [...this.filters.values()]),
      el('section.card.listing',
        el('header', this.search, el('div.pager', this.range, this.previous, this.next)),
        this.table, this.empty),
      el('dl.primer',
        el('div', el('dt', 'Tail index γ'), el('dd', 'How heavy the tail is. Near 0, extremes stay close to the rest; at 0.5 and above, the variance is infinite.')),
        el('div', el('dt', 'Extremal index θ'), el('dd', 'Whether extremes come in bursts. At 1 they come alone; at 0.25, four at a time.')),
        el('div', el('dt', 'Bars'), el('dd', 'The tick is the estimate and the shading its 95% interval, on a scale that runs from 0 to 1.'))));
  }

  sorter(sort, label) {
    const head = el('th', el('button.sorter', { onclick: () => this.app.adjust({ sort, page: null }) }, label));
    this.sorters.set(sort, head);
    return head;
  }

  query() {
    const { place } = this.app;
    const pick = (name, choices, fallback) => (choices.has(place.get(name)) ? place.get(name) : fallback);
    const page = Math.max(1, parseInt(place.get('page'), 10) || 1);
    return {
      q: place.get('q') ?? '',
      show: pick('show', this.filters, 'all'),
      sort: pick('sort', this.sorters, 'worst'),
      offset: Math.min(page - 1, 1e7) * PAGE_SIZE,
      limit: PAGE_SIZE,
    };
  }

  turn(pages) {
    this.app.adjust({ page: this.query().offset / PAGE_SIZE + 1 + pages });
  }

  load() {
    return Promise.all([this.app.source.list(this.query()), this.groups.load()]);
  }

  show([listing, groups]) {
    this.groups.show(groups);
    const query = this.query();
    const { counts, matching, series } = listing;
    if (!series.length && query.offset > 0) return this.app.adjust({ page: Math.ceil(matching / PAGE_SIZE) });
    this.app.entitle(counts.firing && this.app.source.live ? `${whole(counts.firing)} firing` : null);
    fill(this.notices,
      NOT_READY[listing.health] && el('p.notice', NOT_READY[listing.health]),
      listing.unreachable.map((problem) => el('p.notice', `Some series are missing: the instance at ${problem}.`)));
    for (const [show, button] of this.filters) {
      button.lastChild.textContent = whole(counts[show]);
      button.classList.toggle('none', !counts[show]);
      button.setAttribute('aria-pressed', show === query.show);
    }
    for (const [sort, head] of this.sorters) {
      const direction = sort === 'name' || sort === 'extremal_index' ? 'ascending' : 'descending';
      head.setAttribute('aria-sort', sort === query.sort ? direction : 'none');
    }
    const paged = matching > PAGE_SIZE;
    const instances = listing.instances > 1 ? ` on ${listing.instances} instances` : '';
    const part = paged ? `${whole(query.offset + 1)}–${whole(query.offset + series.length)} of ` : '';
    this.range.textContent = matching ? `${part}${whole(matching)} series${instances}` : '';
    this.previous.hidden = this.next.hidden = !paged;
    this.previous.disabled = query.offset === 0;
    this.next.disabled = query.offset + PAGE_SIZE >= matching;
    this.table.hidden = !series.length;
    this.empty.hidden = series.length > 0;
    fill(this.empty, this.whyEmpty(query, counts));
    this.arrange(series);
  }

  whyEmpty(query, counts) {
    if (query.q.trim() && counts[query.show]) return [el('h2', 'No match'), el('p', `No series here has “${query.q}” in its name.`)];
    if (counts.all && query.show === 'firing') return [el('h2', 'All quiet'), el('p', 'No alert is firing.')];
    if (counts.all) return [el('h2', 'None'), el('p', 'No series has this status.')];
    if (!this.app.source.live) return [el('h2', 'No series'), el('p', 'The file held no usable observation.')];
    return [
      el('h2', 'Waiting for the first observation'),
      el('p', 'A series appears here as soon as its first record arrives. To send a file:'),
      el('code', 'tailwatch publish FILE --bootstrap HOST:PORT'),
    ];
  }

  /** Rows are kept from one refresh to the next, and moved only when their rank changed. */
  arrange(series) {
    const focused = document.activeElement;
    const rows = new Map();
    series.forEach((row, rank) => {
      const key = `${row.tail} ${row.series}`;
      const line = this.rows.get(key) ?? el('tr', {
        onclick: (event) => {
          if (!event.target.closest('a') && getSelection().isCollapsed) event.currentTarget.querySelector('a').click();
        },
      });
      line.className = urgentFirst(row.firing)[0]?.severity ?? '';
      fill(line, this.cells(row));
      rows.set(key, line);
      if (this.body.children[rank] !== line) this.body.insertBefore(line, this.body.children[rank] ?? null);
    });
    while (this.body.children.length > rows.size) this.body.lastChild.remove();
    this.rows = rows;
    if (focused !== document.activeElement) focused?.focus({ preventScroll: true });
  }

  cells(row) {
    const { estimate } = row;
    const index = (value, hue, symbol) => el('td.index', { 'data-symbol': symbol }, value
      ? el('div', { title: withInterval(value) }, el('b', fixed(value.value)), intervalBar(value, hue))
      : el('span.muted', '–'));
    const risk = leadingRisk(estimate);
    const note = estimate.needed > 0 ? `${whole(estimate.needed)} to go` : baselineName(estimate);
    const href = this.app.link({ series: row.series, tail: row.tail });
    return [
      el('td.name', el('a', { href, title: row.series }, el('bdi', row.series)), tailLabel(row.tail)),
      el('td.alerts', el('div', urgentFirst(row.firing).map(alertChip),
        row.armed_in > 0 && el('small.unarmed', `Not armed: ${whole(row.armed_in)} to go`))),
      index(estimate.tail_index, 'gamma', 'γ'),
      index(estimate.extremal_index, 'theta', 'θ'),
      el('td.optional.number', risk ? [levelOf(estimate, risk.quantile), el('small', oneIn(risk.probability), risk.now && ' now')] : el('span.muted', '–')),
      el('td.state', statusLabel(estimate), note && el('small', note)),
      el('td.optional.number.muted', lastSeen(row, this.app.source.live)),
    ];
  }

  close() {
    this.groups.close();
  }
}
