// The details of the selected tag. The gateway keeps only the latest reads, so the page collects a longer history.

import { getJson, poll, ResponseError } from './api.js';
import { byId, field, fill, syncList } from './dom.js';
import { ago, antennaName, clockTime, dateTime, decibels, describeEvent, identity, number } from './format.js';
import { navigate, onNavigation } from './location.js';
import { lineStyle, SignalChart } from './signal-chart.js';

const POLL_MILLIS = 500;
const HISTORY_MILLIS = 15 * 60 * 1000;
const CURRENT_MILLIS = 3000;
const MAX_LISTED_EVENTS = 4;

const card = byId('detail');
const chart = new SignalChart(byId('chart'));

let selected = null;
let rangeMillis = 60 * 1000;

export function startTagDetail() {
  const refresh = poll(update, POLL_MILLIS);
  const close = () => navigate({ tag: '' });
  let opener = null;
  byId('close-detail').addEventListener('click', close);
  document.addEventListener('keydown', (key) => key.key === 'Escape' && selected && key.target !== byId('search') && close());
  for (const button of byId('ranges').children) {
    button.addEventListener('click', () => {
      rangeMillis = Number(button.value) * 1000;
      Array.from(byId('ranges').children).forEach((other) => other.setAttribute('aria-pressed', String(other === button)));
      refresh();
    });
  }
  onNavigation(({ tag }) => {
    if (tag === (selected?.tagId ?? '')) {
      return;
    }
    card.hidden = !tag;
    selected = tag ? { tagId: tag, next: 0, antennas: new Map(), events: new Map(), epc: null } : null;
    if (selected) {
      opener = document.activeElement;
      show(selected, undefined, Date.now());
      fill(card, { state: '', chartNote: 'Loading' });
      byId('detail-title').focus({ preventScroll: true });
      card.scrollIntoView({ block: 'nearest' });
      refresh();
    } else {
      (opener?.isConnected && opener !== document.body ? opener : byId('export')).focus();
    }
  });
}

async function update() {
  const tag = selected;
  if (!tag) {
    return;
  }
  let details;
  try {
    details = await getJson(`tags/${encodeURIComponent(tag.tagId)}`, { from: tag.next });
  } catch (error) {
    // Only an invalid tag id is reported here. If the connection is lost, overview.js shows that.
    if (tag === selected && error instanceof ResponseError && [400, 404].includes(error.status)) {
      fill(card, { chartNote: 'This is not a tag id. A tag id consists of an even number of hex digits.' });
    }
    return;
  }
  if (tag === selected) {
    const now = Date.parse(details.time);
    remember(tag, details, now - HISTORY_MILLIS);
    show(tag, details.present[0], now);
  }
}

/** Adds the new reads and events to the tag's history, and forgets those from before the given time. */
function remember(tag, details, oldest) {
  tag.next = details.next;
  tag.epc = details.present[0]?.epc ?? details.events[0]?.epc ?? tag.epc;
  for (const { reader, antenna, epochMillis, rssiDbm } of details.antennas) {
    const name = antennaName(reader, antenna);
    const reads = epochMillis.map((time, index) => ({ time, rssi: rssiDbm[index] }));
    tag.antennas.set(name, (tag.antennas.get(name) ?? []).concat(reads));
  }
  for (const [name, reads] of tag.antennas) {
    tag.antennas.set(name, reads.filter((read) => read.time >= oldest));
  }
  const events = [...tag.events.values(), ...details.events].filter((event) => Date.parse(event.time) >= oldest);
  tag.events = new Map(events.map((event) => [event.eventId, event]));
}

function show(tag, present, now) {
  const from = now - rangeMillis;
  const antennas = [...tag.antennas].map(([name, reads], index) => ({ name, index, reads: reads.filter((read) => read.time >= from) }));
  const isIdle = (antenna) => antenna.reads[antenna.reads.length - 1].time <= now - CURRENT_MILLIS;
  const active = antennas.filter((antenna) => antenna.reads.length > 0).sort((a, b) => Number(isIdle(a)) - Number(isIdle(b)));
  const events = [...tag.events.values()];
  fill(card, {
    tagId: tag.tagId,
    identity: identity(tag.epc),
    state: present ? `In ${present.zone}` : 'Not in any zone',
    chartNote: chartNote(active),
  });
  field(card, 'state').dataset.tone = present ? 'good' : 'neutral';
  syncList(byId('facts'), 'fact-row', facts(tag.epc, present, now), ([name]) => name, (row, [name, value]) => fill(row, { name, value }));
  syncList(byId('antennas'), 'antenna-row', active, (antenna) => antenna.name, (row, antenna) => showAntenna(row, antenna, now));
  syncList(byId('marks'), 'mark-row', events.slice(-MAX_LISTED_EVENTS), (event) => event.eventId, (row, event) => {
    fill(row, { time: clockTime(event.time), text: describeEvent(event).text });
  });
  chart.draw(antennas, events.filter((event) => Date.parse(event.time) >= from), from, now);
}

function chartNote(antennas) {
  if (antennas.length === 0) {
    return 'No antenna has read this tag in this time range.';
  }
  return antennas.some((antenna) => antenna.reads.some((read) => read.rssi !== null)) ? '' : 'This reader does not report the signal strength.';
}

function facts(epc, present, now) {
  return [
    ['GTIN', epc?.gtin],
    ['Serial', epc?.serial],
    ['Scheme', epc?.scheme.toUpperCase()],
    ['TID', present?.tid],
    ['First read', present && dateTime(present.firstSeen)],
    ['Last read', present && ago(present.lastSeen, now)],
    ['Reads', present && number(present.readCount)],
  ].filter(([, value]) => value);
}

/** Shows the antenna's mean signal and read rate of the last three seconds. */
function showAntenna(row, { name, index, reads }, now) {
  const current = reads.filter((read) => read.time > now - CURRENT_MILLIS);
  const signals = current.map((read) => read.rssi).filter((rssi) => rssi !== null);
  const best = reads.reduce((max, read) => Math.max(max, read.rssi ?? -Infinity), -Infinity);
  const activity = current.length > 0 ? `${number((current.length * 1000) / CURRENT_MILLIS)} reads/s` : ago(reads[reads.length - 1].time, now);
  const { colour, dashed } = lineStyle(index);
  fill(row, {
    name,
    value: signals.length > 0 ? decibels(signals.reduce((sum, rssi) => sum + rssi) / signals.length) : '–',
    unit: signals.length > 0 ? 'dBm' : '',
    note: best > -Infinity ? `${activity} · best ${decibels(best)}` : activity,
  });
  row.style.setProperty('--series', `var(${colour})`);
  row.toggleAttribute('data-dashed', dashed);
  row.toggleAttribute('data-idle', current.length === 0);
}
