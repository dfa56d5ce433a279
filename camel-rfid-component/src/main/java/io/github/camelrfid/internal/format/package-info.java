/**
 * Writes events as EPCIS 2.0 documents and as CloudEvents.
 * Uses events, the GS1 codec and text.
 */
@NullMarked
package io.github.camelrfid.internal.format;

import org.jspecify.annotations.NullMarked;
