/**
 * Implements getConfig and setConfig. It maps a JSON document in everyday units to the blocks of bytes in which a
 * reader stores its configuration. This package depends on no protocol.
 */
@NullMarked
package io.github.camelrfid.internal.reader.config;

import org.jspecify.annotations.NullMarked;
