/**
 * Reads a recording of a reader's traffic, and plays it back.
 * Uses the shared internals, and each family's framing to mend frames whose secrets were left out.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.replay;

import org.jspecify.annotations.NullMarked;
