/**
 * Simulates the firmware of an {@code rrhf} reader: frames, commands, settings and auto inventory. This package depends
 * on the HF chips and on no other reader protocol.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.rrhf;

import org.jspecify.annotations.NullMarked;
