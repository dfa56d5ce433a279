/**
 * Writes events as EPCIS 2.0 documents and as CloudEvents.
 */
@NullMarked
package io.github.camelrfid.internal.format;

import org.jspecify.annotations.NullMarked;
