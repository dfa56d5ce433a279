/**
 * What an operation takes, risks and returns, for routes and for tools.
 * Uses Jackson.
 */
@NullMarked
package io.github.camelrfid.operation;

import org.jspecify.annotations.NullMarked;
