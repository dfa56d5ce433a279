/** The operations of an LLRP reader: access to Gen2 tags, configuration, inputs and outputs. */
@NullMarked
package io.github.camelrfid.internal.protocol.llrp.operation;

import org.jspecify.annotations.NullMarked;
