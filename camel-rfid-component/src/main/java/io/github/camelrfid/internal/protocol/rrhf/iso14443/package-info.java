/**
 * The {@code rrhf} operations on ISO 14443A cards: selection, Mifare Classic, Ultralight and NTAG.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.rrhf.iso14443;

import org.jspecify.annotations.NullMarked;
