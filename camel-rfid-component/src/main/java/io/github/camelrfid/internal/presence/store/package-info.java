/**
 * Keeps a presence group's tags and undelivered events on disk, in the format of docs/reference/presence-format.md, and
 * hands each event to its consumer once the event is stored.
 */
@NullMarked
package io.github.camelrfid.internal.presence.store;

import org.jspecify.annotations.NullMarked;
