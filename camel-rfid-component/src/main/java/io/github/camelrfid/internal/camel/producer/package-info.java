/** The Camel producer, which turns a message into a reader operation and runs it. */
@NullMarked
package io.github.camelrfid.internal.camel.producer;

import org.jspecify.annotations.NullMarked;
