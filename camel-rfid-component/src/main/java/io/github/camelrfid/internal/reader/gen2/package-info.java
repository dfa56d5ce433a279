/**
 * The operations on Gen2 tags that both UHF families share: their arguments, splitting and reading back.
 * Uses the reader floor and below, and knows no family.
 */
@NullMarked
package io.github.camelrfid.internal.reader.gen2;

import org.jspecify.annotations.NullMarked;
