/**
 * Implements the mm protocol of the MM-series UHF readers. Requests start with the byte 7C, and replies with CC. This
 * package uses the reader layer and the layers below it, and no other protocol.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.mm;

import org.jspecify.annotations.NullMarked;
