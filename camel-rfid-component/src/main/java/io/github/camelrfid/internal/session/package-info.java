/**
 * One session for each physical link: a command at a time, deadlines, reconnecting, and frames that come unasked.
 * Uses links, and knows a protocol only as a {@code Wire}.
 */
@NullMarked
package io.github.camelrfid.internal.session;

import org.jspecify.annotations.NullMarked;
