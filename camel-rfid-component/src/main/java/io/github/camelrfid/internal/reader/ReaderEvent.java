package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagRead;
import java.time.Instant;
import java.util.List;

/** Something other than a tag read that a reader reports by itself. */
public sealed interface ReaderEvent {
    /** The reader is online but cannot deliver reads. The fault is logged and shown in the consumer's health check. */
    record Fault(RefusedException cause) implements ReaderEvent {}

    /** The level of one of the reader's inputs has changed. */
    record InputChanged(int pin, boolean on, Instant time) implements ReaderEvent {}

    /** An unknown number of reads has been lost before reaching the host. */
    record ReadsLost(String reason, Instant time) implements ReaderEvent {}

    /** Reads that the reader made before this connection, and kept until now. They do not show where a tag is at present. */
    record HeldReads(List<TagRead> reads) implements ReaderEvent {}

    /**
     * The reader has stopped or restarted reading by itself, for example because the level of an input changed. The
     * lack of reads during the stop does not mean that the tags have left.
     */
    record ReadingInterrupted() implements ReaderEvent {}
}
