/** Simulates the chip of an EPC Gen2 UHF tag. This package depends on no reader protocol. */
@NullMarked
package io.github.camelrfid.simulator.internal.gen2;

import org.jspecify.annotations.NullMarked;
