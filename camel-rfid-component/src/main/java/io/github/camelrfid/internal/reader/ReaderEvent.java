package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;

/** Something other than a tag read that a reader reports by itself. */
public sealed interface ReaderEvent {
    /** The reader is online but cannot deliver reads. The fault is logged and shown in the consumer's health check. */
    record Fault(RefusedException cause) implements ReaderEvent {}
}
