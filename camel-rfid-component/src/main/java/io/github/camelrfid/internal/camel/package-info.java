/**
 * The consumers, the producer and their health: all of Camel that is not configuration.
 * Uses every floor but the component's own.
 */
@NullMarked
package io.github.camelrfid.internal.camel;

import org.jspecify.annotations.NullMarked;
