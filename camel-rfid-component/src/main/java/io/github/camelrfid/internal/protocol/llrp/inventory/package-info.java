/** The options of an LLRP endpoint, and the ROSpecs (inventory instructions for the reader) that are built from them. */
@NullMarked
package io.github.camelrfid.internal.protocol.llrp.inventory;

import org.jspecify.annotations.NullMarked;
