/**
 * Carries reads from a reader to a consumer's event buffer: the read pipeline, the emitters for reads and rounds, and
 * the draining of a reader's tag database. This package and its subpackages do not depend on Camel.
 */
@NullMarked
package io.github.camelrfid.internal.delivery;

import org.jspecify.annotations.NullMarked;
