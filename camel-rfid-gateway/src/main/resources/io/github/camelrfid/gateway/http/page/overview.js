// Shows the gateway's status: the badge in the top bar, the notices, the summary, the readers and the outputs.

import { ResponseError } from './api.js';
import { byId, field, fill, setText, syncList } from './dom.js';
import { counted, dateTime, number } from './format.js';

const MAX_PROBLEMS = 3;
const BY_NAME = new Intl.Collator(undefined, { numeric: true });
const KINDS = new Map([['mqtt', 'MQTT'], ['webhook', 'Webhook'], ['sql', 'SQL'], ['kafka', 'Kafka'], ['file', 'File']]);

let lastUpdate = 0;

export function showOverview(status, readers, outputs) {
  lastUpdate = Date.now();
  delete document.body.dataset.stale;
  byId('offline').hidden = true;
  showProblems(status.reasons, outputs);
  showSummary(status.zones, readers, outputs);
  showRows('readers', readers.map(readerRow));
  showRows('outputs', outputs.map(outputRow));
}

/** Marks everything on the page as outdated, and says why. */
export function showDisconnected(error) {
  const answered = error instanceof ResponseError;
  const loggedOut = answered && error.status === 401;
  const age = lastUpdate ? `The values below are from ${dateTime(lastUpdate)}. ` : '';
  document.body.dataset.stale = '';
  byId('offline').hidden = false;
  fill(byId('offline'), {
    title: answered ? `${error.message}.` : 'The gateway does not answer.',
    detail: age + (loggedOut ? 'Reload the page to log in again.' : 'This page reconnects by itself.'),
  });
  showHealth('Disconnected', 'warn');
}

function showHealth(text, tone) {
  setText(byId('health'), text);
  byId('health').dataset.tone = tone;
  document.title = tone === 'good' ? 'RFID gateway' : `${text} · RFID gateway`;
}

function showProblems(reasons, outputs) {
  const shown = reasons.slice(0, MAX_PROBLEMS);
  if (reasons.length > shown.length) {
    shown.push(`${counted(reasons.length - shown.length, 'more problem')}. See the readers and outputs below.`);
  }
  byId('problems').hidden = reasons.length === 0;
  syncList(byId('problems').firstElementChild, 'problem-row', shown, (text) => text, (row, text) => fill(row, { text }));
  if (reasons.length > 0) {
    showHealth(counted(reasons.length, 'problem'), 'bad');
  } else if (outputs.some((output) => outputRow(output).tone !== 'good')) {
    showHealth('Check the outputs', 'warn');
  } else {
    showHealth('All working', 'good');
  }
}

function showSummary(zones, readers, outputs) {
  const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
  const working = readers.filter((reader) => readerRow(reader).tone === 'good').length;
  const failing = outputs.filter((output) => output.state === 'down').length;
  const occupied = zones.filter((zone) => zone.tags > 0).length;
  const summary = byId('summary');
  fill(summary, {
    tags: number(sum(zones, (zone) => zone.tags)),
    tagsNote: occupied > 0 ? `in ${counted(occupied, 'zone')}` : 'all zones are empty',
    readers: `${number(working)} of ${number(readers.length)}`,
    readersNote: working === readers.length ? 'none down' : `${number(readers.length - working)} not working`,
    rate: number(sum(readers, (reader) => reader.readsPerSecond)),
    rateNote: `${number(sum(readers, (reader) => reader.reads))} since the start`,
    backlog: number(sum(outputs, (output) => output.backlog)),
    backlogNote: failing > 0 ? `${counted(failing, 'output')} failing` : 'events waiting',
  });
  field(summary, 'readersNote').dataset.tone = working === readers.length ? 'neutral' : 'bad';
  field(summary, 'backlogNote').dataset.tone = failing === 0 ? 'neutral' : 'bad';
}

function readerRow(reader) {
  const states = { up: reader.problem ? ['Fault', 'bad'] : ['Up', 'good'], down: ['Down', 'bad'], connecting: ['Connecting', 'warn'] };
  const [state, tone] = states[reader.state];
  const since = reader.state === 'down' && reader.since ? ` since ${dateTime(reader.since)}` : '';
  const texts = {
    name: reader.name,
    state: state + since,
    figure: reader.state === 'up' ? number(reader.readsPerSecond) : '',
    unit: reader.state === 'up' ? 'reads per second' : '',
    detail: reader.link,
    problem: reader.problem,
  };
  return { tone, texts };
}

function outputRow(output) {
  const down = output.state === 'down';
  const losses = [
    output.dropped > 0 ? `${counted(output.dropped, 'event')} dropped.` : '',
    output.rejected > 0 ? `${counted(output.rejected, 'event')} set aside for “rfid replay”.` : '',
  ].join(' ').trim();
  const errorTime = output.lastErrorTime ? ` at ${dateTime(output.lastErrorTime)}` : '';
  const texts = {
    name: output.name,
    state: down ? 'Failing' : `${number(output.delivered)} delivered`,
    figure: number(output.backlog),
    unit: 'events waiting',
    detail: `${KINDS.get(output.kind) ?? output.kind} · ${output.target}`,
    problem: down ? output.lastError : '',
    losses,
    history: !down && output.lastError ? `Last error${errorTime}: ${output.lastError}` : '',
  };
  return { tone: down ? 'bad' : losses ? 'warn' : 'good', texts };
}

/** Shows the rows that need attention first, so that they are visible in a long list. */
function showRows(cardId, rows) {
  const rank = (row) => ['bad', 'warn', 'good'].indexOf(row.tone);
  rows.sort((a, b) => rank(a) - rank(b) || BY_NAME.compare(a.texts.name, b.texts.name));
  const list = byId(cardId).querySelector('.rows');
  list.hidden = rows.length === 0;
  byId(cardId).querySelector('.empty').hidden = rows.length > 0;
  syncList(list, 'status-row', rows, (row) => row.texts.name, (element, row) => {
    element.dataset.tone = row.tone;
    fill(element, row.texts);
    field(element, 'detail').title = row.texts.detail;
  });
}
