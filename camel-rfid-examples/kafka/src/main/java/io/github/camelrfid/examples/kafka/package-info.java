/** Example: sends the reads of several readers to one Kafka topic. */
@NullMarked
package io.github.camelrfid.examples.kafka;

import org.jspecify.annotations.NullMarked;
