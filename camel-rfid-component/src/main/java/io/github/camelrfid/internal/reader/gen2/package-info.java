/**
 * Implements what the UHF protocols share: the EPC Gen2 encoding, finding a tag, and the tag operations with their
 * chunking and verification. This package depends on no protocol.
 */
@NullMarked
package io.github.camelrfid.internal.reader.gen2;

import org.jspecify.annotations.NullMarked;
