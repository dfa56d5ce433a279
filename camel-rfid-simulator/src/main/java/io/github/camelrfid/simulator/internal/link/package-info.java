/**
 * Connects a simulated device to sockets, pseudo-terminals and buses. This package depends on no reader protocol, and
 * needs JNA only for pseudo-terminals.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.link;

import org.jspecify.annotations.NullMarked;
