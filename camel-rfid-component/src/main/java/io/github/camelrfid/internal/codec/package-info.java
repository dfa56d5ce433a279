/** What a protocol must define at the level of bytes: requests, frames, frame decoding and reply matching. It does no I/O. */
@NullMarked
package io.github.camelrfid.internal.codec;

import org.jspecify.annotations.NullMarked;
