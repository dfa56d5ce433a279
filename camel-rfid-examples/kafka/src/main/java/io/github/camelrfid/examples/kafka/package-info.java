/**
 * An example: reads of three families into one Kafka topic.
 * Uses Camel Main, camel-kafka and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.kafka;

import org.jspecify.annotations.NullMarked;
