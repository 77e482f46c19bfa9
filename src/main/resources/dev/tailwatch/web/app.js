// Where the data comes from, which view is shown, and when it is refreshed.

const REFRESH_MILLIS = 2000;

/** The JSON API. Its addresses are relative, so the page also works under a proxy's prefix. */
class LiveSource {
  live = true;

  list(query) {
    return this.get('api/series', query, []);
  }

  detail(series, tail) {
    return this.get('api/detail', tail ? { series, tail } : { series }, [400, 404, 503]);
  }

  groups(query) {
    return this.get('api/groups', query, []);
  }

  group(group) {
    return this.get('api/group', { group }, [404, 503]);
  }

  async get(route, parameters, explained) {
    const response = await fetch(`${route}?${new URLSearchParams(parameters)}`, { signal: AbortSignal.timeout(15000) });
    if (response.status === 401) throw new Error('Signed out: reload to sign in');
    if (!response.ok && !explained.includes(response.status)) throw new Error(`Error ${response.status}, retrying`);
    return response.json();
  }
}

/** Whether a name has all the words of a search. */
const isFound = (name, search) => search.toLowerCase().split(/\s+/).every((term) => name.toLowerCase().includes(term));

/** The series and groups that a report carries, worst first, answering as the API would. */
class ReportSource {
  live = false;

  constructor({ title, series, groups }) {
    this.title = title;
    this.series = series;
    this.allGroups = groups;
    this.only = series.length === 1 && !groups.length ? series[0] : null;
  }

  async list({ q, show, sort, offset, limit }) {
    const selects = (show) => (row) => show === 'all' || (show === 'firing' ? row.firing.length > 0 : row.estimate.status === show);
    const by = (name, sign) => (a, b) => {
      const [one, other] = [a.estimate[name], b.estimate[name]];
      return one && other ? sign * (one.value - other.value) : !one - !other;
    };
    const orders = {
      worst: () => 0,
      name: (a, b) => a.series.localeCompare(b.series),
      tail_index: by('tail_index', -1),
      extremal_index: by('extremal_index', 1),
    };
    const matching = this.series
      .filter(selects(show))
      .filter((row) => isFound(row.series, q))
      .sort(orders[sort]);
    return {
      counts: Object.fromEntries(Object.keys(FILTERS).map((show) => [show, this.series.filter(selects(show)).length])),
      matching: matching.length,
      series: matching.slice(offset, offset + limit),
      unreachable: [],
    };
  }

  async detail(series, tail) {
    return this.series.find((row) => row.series === series && (!tail || row.tail === tail))
      ?? { error: `this report has no series "${series}"` };
  }

  async groups({ q, limit }) {
    const all = this.allGroups;
    return {
      count: all.length,
      firing: all.filter((row) => row.firing).length,
      groups: all.filter((row) => isFound(row.group, q)).slice(0, limit),
    };
  }

  async group(name) {
    return this.allGroups.find((row) => row.group === name) ?? { error: `this report has no group "${name}"` };
  }
}

class App {
  constructor(source) {
    this.source = source;
    // A file has no server to ask for another query, so a report keeps its place in the fragment.
    this.mark = source.live ? '?' : '#';
    this.turn = 0;
    this.pulse = el('span.pulse', { role: 'status' }, 'Connecting');
    this.pause = el('button.quiet', { onclick: () => this.setPaused(!this.paused) }, 'Pause');
    const theme = el('button.quiet', { title: 'Switch between light and dark', onclick: () => switchTheme() }, 'Theme');
    fill(document.getElementById('tools'), source.live ? [this.pulse, this.pause] : el('bdi.report-title', source.title), theme);
    document.getElementById('home').href = this.mark;
    document.addEventListener('click', (event) => this.follow(event));
    document.addEventListener('visibilitychange', () => source.live && !this.paused && this.refresh());
    addEventListener('popstate', () => this.open());
    addEventListener('themechange', () => this.repaint());
    this.open();
  }

  link(parameters) {
    return this.mark + new URLSearchParams(parameters);
  }

  backLink() {
    return this.link(this.overviewPlace ?? {});
  }

  follow(event) {
    const href = event.target.closest('a')?.getAttribute('href');
    if (!href?.startsWith('?') || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    history.pushState(null, '', href);
    this.open();
  }

  open() {
    const { only, live } = this.source;
    this.place = new URLSearchParams(only ? { series: only.series } : (live ? location.search : location.hash).slice(1));
    this.view?.close();
    this.data = null;
    this.view = this.place.has('series') ? new Detail(this) : new Overview(this);
    if (!this.place.has('series')) this.overviewPlace = this.place;
    document.getElementById('main').replaceChildren(this.view.node);
    scrollTo(0, 0);
    this.refresh();
  }

  /** Changes parameters of the current view, in place of its entry in the browser's history. */
  adjust(changes) {
    for (const [name, value] of Object.entries(changes)) {
      if (value) this.place.set(name, value);
      else this.place.delete(name);
    }
    history.replaceState(null, '', this.link(this.place));
    this.refresh();
  }

  async refresh() {
    clearTimeout(this.timer);
    const turn = ++this.turn;
    const outcome = await this.view.load().then((data) => ({ data }), (failure) => ({ failure }));
    // An answer that was overtaken by a later request would show the wrong search or series.
    if (turn !== this.turn) return;
    if (this.source.live && !this.paused && !document.hidden) {
      this.timer = setTimeout(() => this.refresh(), REFRESH_MILLIS);
    }
    this.report(outcome.failure);
    if (outcome.data) this.view.show((this.data = outcome.data));
  }

  report(failure) {
    const state = failure ? 'lost' : this.paused ? 'paused' : 'live';
    this.pulse.className = `pulse ${state}`;
    fill(this.pulse, !failure ? words(state) : failure.name === 'Error' ? failure.message : 'No connection, retrying');
    document.body.classList.toggle('stale', Boolean(failure));
  }

  setPaused(paused) {
    this.paused = paused;
    this.pause.textContent = paused ? 'Resume' : 'Pause';
    if (!paused) return this.refresh();
    clearTimeout(this.timer);
    this.report(null);
  }

  entitle(subject) {
    document.title = [subject ?? this.source.title, 'Tailwatch'].filter(Boolean).join(' · ');
  }

  /** Plots hold the colours that they were drawn with. */
  repaint() {
    if (this.data) this.view.show(this.data);
  }
}

const report = document.getElementById('report');
new App(report ? new ReportSource(JSON.parse(report.textContent)) : new LiveSource());
