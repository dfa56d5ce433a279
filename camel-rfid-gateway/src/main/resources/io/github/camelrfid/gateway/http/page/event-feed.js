// The list of the latest events, from the gateway's event stream.

import { apiUrl } from './api.js';
import { byId, field, fill, setText, syncList } from './dom.js';
import { counted, dateTime, describeEvent } from './format.js';
import { linkTo, openTagOnClick } from './location.js';

const MAX_EVENTS = 50;
const RETRY_MILLIS = 3000;
const NOTE_MILLIS = 10000;

const card = byId('events');

let source = null;
let retryTimer = 0;
let events = [];
let paused = false;
let interrupted = false;
let renderPending = false;
let missed = 0;
let missedTimer = 0;

export function startEventFeed() {
  byId('pause').addEventListener('click', () => {
    paused = !paused;
    setText(byId('pause'), paused ? 'Resume' : 'Pause');
    reconnectEventFeed();
  });
  // A browser allows only six connections to one server, so a tab closes its event stream while it is hidden.
  document.addEventListener('visibilitychange', reconnectEventFeed);
  reconnectEventFeed();
}

/** Opens a new stream, which begins with the latest events. The stream stays closed while the feed is paused or hidden. */
export function reconnectEventFeed() {
  clearTimeout(retryTimer);
  source?.close();
  source = null;
  interrupted = false;
  scheduleRender();
  if (paused || document.hidden) {
    return;
  }
  source = new EventSource(apiUrl('events', { latest: MAX_EVENTS }));
  source.onopen = () => {
    events = [];
    scheduleRender();
  };
  source.onmessage = (message) => {
    events = [JSON.parse(message.data), ...events.slice(0, MAX_EVENTS - 1)];
    scheduleRender();
  };
  source.addEventListener('missed', (message) => onMissed(JSON.parse(message.data).count ?? 0));
  source.onerror = () => {
    // A browser does not reopen an event stream after an HTTP error status, so this code has to. A proxy sends such a
    // status while the gateway is restarting.
    source.close();
    interrupted = true;
    retryTimer = setTimeout(reconnectEventFeed, RETRY_MILLIS);
    scheduleRender();
  };
}

function onMissed(count) {
  missed += count;
  clearTimeout(missedTimer);
  missedTimer = setTimeout(() => {
    missed = 0;
    scheduleRender();
  }, NOTE_MILLIS);
  scheduleRender();
}

function scheduleRender() {
  if (!renderPending) {
    renderPending = true;
    window.requestAnimationFrame(render);
  }
}

function render() {
  renderPending = false;
  const list = card.querySelector('.rows');
  list.hidden = events.length === 0;
  card.querySelector('.empty').hidden = events.length > 0;
  fill(card, { note: note() });
  syncList(list, 'event-row', events, (event) => event.eventId, (row, event) => {
    const { text, tone } = describeEvent(event);
    row.dataset.tone = tone;
    fill(row, { text, time: dateTime(event.time), tagId: event.tagId, detail: event.reason });
    field(row, 'tagId').href = linkTo({ tag: event.tagId });
    field(row, 'tagId').onclick = (click) => openTagOnClick(click, event.tagId);
  });
}

function note() {
  if (paused) {
    return 'This list is paused. The outputs are not affected.';
  }
  if (interrupted) {
    return 'The event stream is interrupted. Reconnecting.';
  }
  return missed > 0 ? `This list skipped ${counted(missed, 'event')} to keep up. The outputs are not affected.` : '';
}
