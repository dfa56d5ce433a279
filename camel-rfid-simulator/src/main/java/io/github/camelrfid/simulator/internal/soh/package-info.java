/**
 * Simulates the firmware of a {@code soh} reader: frames, commands, configuration and database. This package depends on
 * the Gen2 chip and on no other reader protocol.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.soh;

import org.jspecify.annotations.NullMarked;
