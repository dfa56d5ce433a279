/**
 * Simulates the chips of ISO 15693 tags, including NXP ICODE and TI Tag-it. This package depends on no reader protocol.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.iso15693;

import org.jspecify.annotations.NullMarked;
