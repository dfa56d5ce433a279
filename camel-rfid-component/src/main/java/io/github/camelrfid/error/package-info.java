/**
 * The exceptions that operations throw, and the exception that reports dropped reads.
 */
@NullMarked
package io.github.camelrfid.error;

import org.jspecify.annotations.NullMarked;
