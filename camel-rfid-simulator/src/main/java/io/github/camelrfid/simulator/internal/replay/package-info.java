/**
 * Reads a recording of a reader's traffic and replays it. This package uses each protocol's framing to repair frames
 * whose secret bytes were masked.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.replay;

import org.jspecify.annotations.NullMarked;
