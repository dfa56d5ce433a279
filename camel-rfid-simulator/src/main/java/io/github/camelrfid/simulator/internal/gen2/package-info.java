/**
 * The inside of a UHF tag, by the rules of EPC Gen2.
 * Uses the shared internals and the public names of banks and locks; knows no reader.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.gen2;

import org.jspecify.annotations.NullMarked;
