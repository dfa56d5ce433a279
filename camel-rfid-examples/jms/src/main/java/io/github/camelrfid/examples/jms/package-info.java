/**
 * An example: presence events to a JMS queue, and operations by request and reply.
 * Uses Camel Main, camel-jms, Artemis and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.jms;

import org.jspecify.annotations.NullMarked;
