/**
 * An example: presence across a site of many gateways.
 * Uses Camel Main and camel-kafka on the gateways, and Kafka Streams and the presence tracker behind them.
 */
@NullMarked
package io.github.camelrfid.examples.streams;

import org.jspecify.annotations.NullMarked;
