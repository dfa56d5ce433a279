/**
 * The MM-series UHF readers, with 7C and CC frames.
 * Uses the reader floor and below, and no other family.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.mm;

import org.jspecify.annotations.NullMarked;
