/**
 * Publishes the state and metrics of endpoints and readers through health checks, JMX, Micrometer and Camel's developer
 * console.
 */
@NullMarked
package io.github.camelrfid.internal.camel.monitoring;

import org.jspecify.annotations.NullMarked;
