/**
 * Defines operations, which are single reader commands or sequences of commands, and validates each request before
 * anything is sent. This package uses the field and session packages, and depends on no protocol.
 */
@NullMarked
package io.github.camelrfid.internal.reader.command;

import org.jspecify.annotations.NullMarked;
