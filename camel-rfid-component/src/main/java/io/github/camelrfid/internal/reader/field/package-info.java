/**
 * Typed fields: what people may give for each, how it stands on the wire, and how a result shows it.
 * Uses text, and knows no reader.
 */
@NullMarked
package io.github.camelrfid.internal.reader.field;

import org.jspecify.annotations.NullMarked;
