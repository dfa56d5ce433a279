// The table of present tags. The gateway searches and pages, so the browser's work does not grow with the site.

import { apiUrl, getJson } from './api.js';
import { byId, field, fill, syncList } from './dom.js';
import { ago, antennaName, counted, decibels, identity, number } from './format.js';
import { currentView, linkTo, navigate, onNavigation, openTagOnClick } from './location.js';

const PAGE_SIZE = 25;
const SEARCH_DELAY_MILLIS = 150;
const WEAKEST_DBM = -85;
const STRONGEST_DBM = -35;

const card = byId('tags');

/**
 * The API's 'after' parameter for each page of the table, from the first page to the current page. The array is
 * replaced whenever the user changes the page or the filter. A response is outdated if the array was replaced while its
 * request was running.
 */
let cursors = [''];
let nextCursor = '';

/** Adds the event listeners for the search field and the paging buttons. They call 'refresh' to reload the data. */
export function startTagTable(refresh) {
  const search = byId('search');
  let filter = { zone: '', q: '' };
  let searchTimer = 0;
  const showPage = (newCursors) => {
    cursors = newCursors;
    nextCursor = '';
    refresh();
  };
  search.addEventListener('input', () => {
    clearTimeout(searchTimer);
    searchTimer = setTimeout(() => navigate({ q: search.value }), SEARCH_DELAY_MILLIS);
  });
  byId('next').addEventListener('click', () => nextCursor && showPage([...cursors, nextCursor]));
  byId('previous').addEventListener('click', () => cursors.length > 1 && showPage(cursors.slice(0, -1)));
  document.addEventListener('keydown', (key) => {
    if (key.key === '/' && key.target !== search && !key.ctrlKey && !key.metaKey) {
      key.preventDefault();
      search.focus();
    }
  });
  onNavigation(({ zone, q }) => {
    search.value = q;
    byId('export').href = apiUrl('tags.csv', { zone, q });
    showPage(zone === filter.zone && q === filter.q ? cursors : ['']);
    filter = { zone, q };
  });
}

export async function updateTagTable(status, readers) {
  const requested = cursors;
  const view = currentView();
  const page = await getJson('tags', { zone: view.zone, q: view.q, after: requested[requested.length - 1], limit: PAGE_SIZE });
  if (requested !== cursors) {
    return;
  }
  if (page.tags.length === 0 && cursors.length > 1) {
    // All tags of this page have departed, so go back to the first page.
    cursors = [''];
    await updateTagTable(status, readers);
    return;
  }
  nextCursor = page.next ?? '';
  const zones = [{ name: '', tags: status.zones.reduce((total, zone) => total + zone.tags, 0) }, ...status.zones];
  const total = zones.find((zone) => zone.name === view.zone)?.tags ?? 0;
  const now = Date.parse(status.time);
  syncList(byId('zones'), 'zone-row', zones, (zone) => zone.name, (button, zone) => showZone(button, zone, view));
  syncList(card.querySelector('tbody'), 'tag-row', page.tags, (tag) => `${tag.tagId} ${tag.tid}`, (row, tag) => showTag(row, tag, view, now));
  card.querySelector('table').hidden = page.tags.length === 0;
  card.querySelector('.empty').hidden = page.tags.length > 0;
  fill(card, emptyTexts(view, readers));
  showPager(page.tags.length, view.q ? null : total);
}

function showZone(button, zone, view) {
  fill(button, { name: zone.name || 'All zones', count: number(zone.tags) });
  button.setAttribute('aria-pressed', String(zone.name === view.zone));
  button.onclick = () => navigate({ zone: zone.name });
}

function showTag(row, tag, view, now) {
  const rssi = tag.signal?.rssiDbm ?? null;
  const level = rssi === null ? 0 : Math.max(0.04, Math.min(1, (rssi - WEAKEST_DBM) / (STRONGEST_DBM - WEAKEST_DBM)));
  fill(row, {
    tagId: tag.tagId || '(empty id)',
    identity: [identity(tag.epc), tag.tid ? `TID ${tag.tid}` : ''].filter(Boolean).join(' · '),
    zone: tag.zone,
    reader: antennaName(tag.signal?.reader ?? tag.reader, tag.signal?.antenna),
    rssi: rssi === null ? '–' : `${decibels(rssi)} dBm`,
    seen: ago(tag.lastSeen, now),
  });
  row.style.setProperty('--level', `${Math.round(level * 100)}%`);
  row.setAttribute('aria-current', String(tag.tagId === view.tag));
  field(row, 'tagId').href = linkTo({ tag: tag.tagId });
  row.onclick = (click) => {
    // Selecting text with the mouse also fires a click, which must not open the tag.
    if (click.target.closest('a') || window.getSelection().isCollapsed) {
      openTagOnClick(click, tag.tagId);
    }
  };
}

function showPager(rows, total) {
  const first = (cursors.length - 1) * PAGE_SIZE + 1;
  const range = `${number(first)}–${number(first + rows - 1)}`;
  const onePage = cursors.length === 1 && !nextCursor;
  const position = total === null ? `Matches ${range}` : `${range} of ${number(total)}`;
  card.querySelector('.pager').hidden = rows === 0;
  fill(card, { range: onePage ? counted(rows, total === null ? 'matching tag' : 'tag') : position });
  byId('previous').hidden = byId('next').hidden = onePage;
  // Use aria-disabled, because a button that is really disabled would lose the keyboard focus.
  byId('previous').setAttribute('aria-disabled', String(cursors.length === 1));
  byId('next').setAttribute('aria-disabled', String(!nextCursor));
}

function emptyTexts(view, readers) {
  if (view.q) {
    return {
      emptyTitle: `No tag${view.zone ? ` in ${view.zone}` : ''} matches “${view.q}”`,
      emptyHint: 'The search covers the id, the TID and the GS1 fields of the tags that are present now.',
    };
  }
  if (view.zone) {
    return { emptyTitle: `No tags in ${view.zone}`, emptyHint: 'A tag appears here as soon as it enters this zone.' };
  }
  if (!readers.some((reader) => reader.state === 'up')) {
    return { emptyTitle: 'No reader is up', emptyHint: 'The list of readers shows why.' };
  }
  const emptyHint = readers.some((reader) => reader.readsPerSecond > 0)
    ? 'The readers see tags, but only readers with emit: presence in the site file fill this table.'
    : 'Hold a tag in front of an antenna, and it appears here.';
  return { emptyTitle: 'No tags are present', emptyHint };
}
