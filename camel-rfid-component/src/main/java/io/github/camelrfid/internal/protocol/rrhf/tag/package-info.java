/**
 * The arguments, memory interface and write logic that the operations on ISO 15693 tags and ISO 14443A cards share.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.rrhf.tag;

import org.jspecify.annotations.NullMarked;
