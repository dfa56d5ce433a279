/** LLRP's messages and parameters: framing, parsing, building, statuses and the masking of passwords. */
@NullMarked
package io.github.camelrfid.internal.protocol.llrp.codec;

import org.jspecify.annotations.NullMarked;
