/**
 * The gateway's outputs, which send events to MQTT, Kafka, a webhook, a database or files. Each output has its own
 * queue on disk (the backlog), and a route from that queue to one of Camel's components.
 */
@NullMarked
package io.github.camelrfid.gateway.output;

import org.jspecify.annotations.NullMarked;
