/**
 * Shows readers and consumers to Camel's health checks and console, to JMX and to Micrometer.
 * Uses delivery and below. Only one class names Micrometer, which may be absent.
 */
@NullMarked
package io.github.camelrfid.internal.camel.monitoring;

import org.jspecify.annotations.NullMarked;
