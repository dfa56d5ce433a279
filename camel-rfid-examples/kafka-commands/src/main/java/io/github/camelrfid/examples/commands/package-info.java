/**
 * An example: requests from a Kafka topic, each run once.
 * Uses Camel Main, camel-kafka, SQLite and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.commands;

import org.jspecify.annotations.NullMarked;
