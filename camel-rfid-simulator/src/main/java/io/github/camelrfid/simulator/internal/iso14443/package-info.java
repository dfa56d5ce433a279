/**
 * The inside of an HF card, by the rules of ISO 14443A, Mifare Classic and Ultralight.
 * Uses the shared internals; knows no reader.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.iso14443;

import org.jspecify.annotations.NullMarked;
