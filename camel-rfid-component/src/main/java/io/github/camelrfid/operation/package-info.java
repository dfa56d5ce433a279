/**
 * The description, harm level and result of an operation, for use in routes and tools.
 */
@NullMarked
package io.github.camelrfid.operation;

import org.jspecify.annotations.NullMarked;
