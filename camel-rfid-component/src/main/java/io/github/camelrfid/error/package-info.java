/**
 * The six ways in which an operation fails, and the report of dropped reads.
 * Uses nothing.
 */
@NullMarked
package io.github.camelrfid.error;

import org.jspecify.annotations.NullMarked;
