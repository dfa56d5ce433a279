/**
 * Simulates the firmware of an {@code mm} reader: frames, commands, settings and active mode. This package depends on
 * the Gen2 chip and on no other reader protocol.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.mm;

import org.jspecify.annotations.NullMarked;
