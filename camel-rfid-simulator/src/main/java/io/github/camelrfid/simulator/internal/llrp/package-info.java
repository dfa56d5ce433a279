/**
 * Simulates the firmware of an LLRP 1.0.1 reader: messages, settings, ROSpecs, AccessSpecs and reports. This package
 * depends on the Gen2 chip and on no other reader protocol.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.llrp;

import org.jspecify.annotations.NullMarked;
