/**
 * Carries bytes to and from a reader, without knowing its protocol. This package holds the interfaces, and each
 * subpackage implements one transport.
 */
@NullMarked
package io.github.camelrfid.internal.link;

import org.jspecify.annotations.NullMarked;
