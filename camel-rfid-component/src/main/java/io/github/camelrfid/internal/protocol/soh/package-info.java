/**
 * Implements the protocol {@code soh}. It is for a UHF reader whose frames start with the byte SOH, and which can store
 * reads in its own memory. This package depends only on {@code internal.reader} and the layers below that package, and
 * not on any other protocol.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.soh;

import org.jspecify.annotations.NullMarked;
