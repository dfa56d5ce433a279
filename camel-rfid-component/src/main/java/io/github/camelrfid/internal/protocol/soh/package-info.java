/**
 * The UHF reader with SOH framing and a tag database.
 * Uses the reader floor and below, and no other family.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.soh;

import org.jspecify.annotations.NullMarked;
