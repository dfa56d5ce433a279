/**
 * Text utilities: hex, JSON, character encodings and "did you mean" messages. This package depends on no other package
 * of the component.
 */
@NullMarked
package io.github.camelrfid.internal.text;

import org.jspecify.annotations.NullMarked;
