/**
 * Implements the producer of the component {@code rfid-spool}, and manages the spools (queues on disk) that the
 * component's endpoints share.
 */
@NullMarked
package io.github.camelrfid.internal.camel.spool;

import org.jspecify.annotations.NullMarked;
