/**
 * Defines typed fields for arguments, results and settings. A field's type validates user input, converts the value to
 * and from bytes, and formats it for JSON. This package depends on no reader or protocol.
 */
@NullMarked
package io.github.camelrfid.internal.reader.field;

import org.jspecify.annotations.NullMarked;
