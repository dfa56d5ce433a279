/** Decodes what an LLRP reader reports: its capabilities, tag entries, access results and events. */
@NullMarked
package io.github.camelrfid.internal.protocol.llrp.report;

import org.jspecify.annotations.NullMarked;
