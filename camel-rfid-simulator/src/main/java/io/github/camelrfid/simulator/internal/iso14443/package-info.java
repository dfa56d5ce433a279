/**
 * Simulates the chips of ISO 14443A cards, including Mifare Classic and Ultralight. This package depends on no reader
 * protocol.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.iso14443;

import org.jspecify.annotations.NullMarked;
