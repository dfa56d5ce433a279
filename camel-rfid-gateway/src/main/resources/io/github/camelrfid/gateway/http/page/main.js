// Starts the page, and reloads its data once a second.

import { getJson, poll } from './api.js';
import { byId, setText } from './dom.js';
import { reconnectEventFeed, startEventFeed } from './event-feed.js';
import { showDisconnected, showOverview } from './overview.js';
import { startTagDetail } from './tag-detail.js';
import { startTagTable, updateTagTable } from './tag-table.js';
import { startTheme } from './theme.js';

const POLL_MILLIS = 1000;

let disconnected = false;

async function update() {
  try {
    const [status, { readers }, { outputs }] = await Promise.all([getJson('status'), getJson('readers'), getJson('outputs')]);
    await updateTagTable(status, readers);
    showOverview(status, readers, outputs);
    if (disconnected) {
      // After a network outage, the old event stream can look open although it is dead.
      reconnectEventFeed();
    }
    disconnected = false;
  } catch (error) {
    disconnected = true;
    showDisconnected(error);
  }
}

setText(byId('host'), location.host);
startTheme();
startTagTable(poll(update, POLL_MILLIS));
startTagDetail();
startEventFeed();
