/**
 * The HF reader RapidRadio RRHFOEM04.
 * Uses the reader floor and below, and no other family.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.rrhf;

import org.jspecify.annotations.NullMarked;
