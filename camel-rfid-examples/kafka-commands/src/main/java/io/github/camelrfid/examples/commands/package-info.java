/** Example: executes requests from a Kafka topic, each at most once. */
@NullMarked
package io.github.camelrfid.examples.commands;

import org.jspecify.annotations.NullMarked;
