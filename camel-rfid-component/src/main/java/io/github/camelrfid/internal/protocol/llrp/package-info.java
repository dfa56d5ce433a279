/** The protocol {@code llrp}, for readers that speak the EPCglobal Low Level Reader Protocol 1.0.1. */
@NullMarked
package io.github.camelrfid.internal.protocol.llrp;

import org.jspecify.annotations.NullMarked;
