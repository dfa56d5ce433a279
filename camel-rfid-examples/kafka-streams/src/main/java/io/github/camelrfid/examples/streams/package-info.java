/** Example: tracks tag presence across many gateways with Kafka Streams. */
@NullMarked
package io.github.camelrfid.examples.streams;

import org.jspecify.annotations.NullMarked;
