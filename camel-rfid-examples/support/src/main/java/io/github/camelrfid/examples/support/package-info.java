/**
 * What the examples' demos and tests share, and a gateway in production does not need.
 * Uses Kafka's broker, Camel's service life cycle, the simulator and JUnit.
 */
@NullMarked
package io.github.camelrfid.examples.support;

import org.jspecify.annotations.NullMarked;
