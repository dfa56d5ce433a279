/** Example: sends presence events to a JMS queue, and executes operations by request and reply. */
@NullMarked
package io.github.camelrfid.examples.jms;

import org.jspecify.annotations.NullMarked;
