/**
 * An example: two gateways and one reader, through {@code master:}.
 * Uses Camel Main, camel-master, camel-kafka and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.failover;

import org.jspecify.annotations.NullMarked;
