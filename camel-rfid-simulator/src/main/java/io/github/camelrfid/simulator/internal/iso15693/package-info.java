/**
 * The inside of an HF label, by the rules of ISO 15693 and of NXP's ICODE and TI's Tag-it.
 * Uses the shared internals and the public names of passwords; knows no reader.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.iso15693;

import org.jspecify.annotations.NullMarked;
