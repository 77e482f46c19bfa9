// The groups: a table of them, and for the chosen one its score over time and its incidents.

const GROUPS_LISTED = 100;
const GROUPS_UNSEARCHED = 6;
const MEMBERS_SHOWN = 5;

class Groups {
  constructor(app) {
    this.app = app;
    this.search = el('input', {
      type: 'search',
      placeholder: 'Search groups',
      'aria-label': 'Search groups',
      oninput: () => app.refresh(),
    });
    this.range = el('span.muted');
    this.body = el('tbody');
    this.notices = el('div.notices');
    this.chart = new Chart('Score', 'How far its members are from their usual, taken together. Drag to zoom.', 250);
    this.incidents = el('section.card.facts.incidents');
    this.chosen = el('div.columns', this.chart.node, this.incidents);
    this.node = el('section.view.groups', { hidden: '', 'aria-label': 'Groups' });
    this.parts = [
      this.notices,
      el('div.card.listing',
        el('header', el('h2', 'Groups'), this.search, this.range),
        el('div.rows', el('table',
          el('thead', el('tr', el('th', 'Group'), el('th', 'Incident'), el('th.number', 'Members'), el('th.number', 'Score'))),
          this.body))),
      this.chosen,
    ];
  }

  /** The chosen group is the one in the address, or else the first. */
  async load() {
    const { source, place } = this.app;
    const listing = await source.groups({ q: this.search.value, limit: GROUPS_LISTED });
    const name = place.get('group') ?? listing.groups[0]?.group;
    return { listing, detail: name == null ? null : await source.group(name) };
  }

  show({ listing, detail }) {
    this.node.hidden = !listing.count && !detail;
    if (this.node.hidden) return;
    if (!this.node.firstChild) this.node.append(...this.parts);
    this.search.hidden = listing.count <= GROUPS_UNSEARCHED && !this.search.value;
    const listed = listing.groups.length < listing.count ? `${whole(listing.groups.length)} of ` : '';
    this.range.textContent = listed + plural(listing.count, 'group') + (listing.firing ? `, ${whole(listing.firing)} with an incident` : '');
    fill(this.notices, detail?.error && el('p.notice', sentence(detail.error)));
    fill(this.body, listing.groups.map((group) => this.row(group, group.group === detail?.group)));
    this.chosen.hidden = !detail?.group;
    if (this.chosen.hidden) return;
    const incidents = incidentsOf(detail);
    fill(this.chart.node.querySelector('h2'), 'Score of ', el('bdi', detail.group));
    this.chart.draw(scoreFigure(detail, incidents));
    if (this.name !== detail.group) this.chart.resetZoom();
    this.name = detail.group;
    fill(this.incidents,
      el('h2', this.app.source.live ? 'Recent incidents' : 'Incidents'),
      !incidents.length && el('p.absent', 'No incident so far.'),
      incidents.map((incident) => this.incident(incident, detail)));
  }

  row({ group, firing, size, score, incidents }, chosen) {
    const choose = () => getSelection().isCollapsed && this.app.adjust({ group });
    const past = incidents ? plural(incidentsOf({ incidents }).filter((each) => !each.superseded).length, 'incident') : 'None now';
    return el(firing ? `tr.${firing.severity}` : 'tr', { onclick: choose, 'aria-current': chosen },
      el('td', el('button.sorter', el('bdi', group))),
      el('td', firing ? [incidentChip(firing), ' ', firing.summary] : el('span.muted', past)),
      el('td.number', whole(size)),
      el('td.number', score == null ? el('span.muted', 'Learning') : fixed(score)));
  }

  incident({ opened, resolved, superseded }, detail) {
    const at = (record) => tickName(detail, seconds(record.time));
    // The record that ends an incident ranks its members over all of it.
    const { members = [], moved } = resolved?.members ? resolved : opened;
    const more = Math.max(moved ?? 0, members.length) - Math.min(members.length, MEMBERS_SHOWN);
    return el(resolved ? 'article.event.over' : 'article.event',
      el('header', incidentChip(opened), el('span.muted', at(opened)),
        resolved ? el('span.outcome.muted', `${superseded ? 'Escalated' : 'Resolved'} ${at(resolved)}`) : el('b.outcome', 'Firing')),
      el('p', opened.summary),
      resolved && resolved !== opened && !superseded && resolved.resolution !== 'returned' && el('p.muted', resolved.summary),
      factsTable(['Moved most', 'Share', 'Value', 'Expected'], members.slice(0, MEMBERS_SHOWN).map((member) => this.member(member))),
      more > 0 && el('p.hint', `${whole(more)} more moved.`));
  }

  member({ series, tail, share, value, expected, alerts = [] }) {
    const shared = Math.floor(Math.log10(Math.abs(value / (value - expected))));
    const digits = 3 + (shared > 0 && shared <= 12 ? shared : 0);
    return [
      [el('a', { href: this.app.link({ series, moved: tail }) }, el('bdi', series)), alerts.length > 0 && el('small', alerts.map(words).join(', '))],
      `${Math.round(100 * share)}%`,
      level(value, digits),
      level(expected, digits),
    ];
  }

  close() {
    this.chart.close();
  }
}

const incidentChip = ({ severity }) => el(`span.chip.${severity}`, words(severity));

/** Rows of a file without a time column carry their number as seconds since the epoch. */
const countsRows = ({ time }) => seconds(time) >= 0 && seconds(time) < 365 * DAY;
const tickName = (detail, time) => (countsRows(detail) ? `row ${whole(time)}` : moment(time));

/** Newest first, each incident with the record that resolved it. */
function incidentsOf({ incidents, firing }) {
  const byId = new Map();
  for (const record of firing ? [...incidents, firing] : incidents) {
    byId.set(record.id, { ...byId.get(record.id), [record.state]: record });
  }
  return [...byId.values()].reverse()
    .map(({ firing, resolved }) => ({ opened: firing ?? resolved, resolved, superseded: resolved?.resolution === 'superseded' }));
}

function scoreFigure(detail, incidents) {
  const { time_us: times, score } = detail.history;
  if (!score.length) {
    return { absent: detail.score == null ? 'Appears once the group has learnt what is usual.' : 'This report has no plot for this group.' };
  }
  const time = !countsRows(detail);
  const values = rising(times.map((micros) => micros / 1e6));
  const marks = incidents.map(({ opened, resolved }) => ({
    at: seconds(opened.time),
    since: seconds(opened.since),
    until: resolved ? seconds(resolved.time) : Infinity,
    color: opened.severity,
    flag: true,
    text: opened.summary,
  })).reverse();
  const severities = SEVERITIES.filter((severity) => marks.some((mark) => mark.color === severity && mark.at >= values[0]));
  return {
    x: { time, values, whole: !time, label: time ? undefined : 'Row', format: (at) => tickName(detail, at) },
    y: { scale: Math.max(...score) > 10 ? signedLog(1) : LINEAR, format: fixed },
    lines: [{ label: 'Score', values: score, color: 'gamma', width: 1.2 }],
    rules: [{ at: 1, color: 'critical' }],
    marks,
    keys: [
      { label: 'An incident opens at 1', color: 'critical', dash: true },
      ...severities.map((severity) => ({ label: `${words(severity)} incident`, color: severity, flag: true })),
    ],
  };
}
