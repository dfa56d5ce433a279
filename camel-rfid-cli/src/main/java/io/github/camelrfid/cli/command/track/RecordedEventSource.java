package io.github.camelrfid.cli.command.track;

import io.github.camelrfid.event.RfidEvent;
import org.jspecify.annotations.Nullable;

/** Supplies the events of a recorded file one at a time: tag reads, results of whole polls, and link events. */
interface RecordedEventSource {
    /** The reader name to use if the file does not say which reader made a read. */
    String DEFAULT_READER = "reader";

    /**
     * An event of the file.
     *
     * @param line the line on which the event starts
     * @param chars the number of characters that the event was parsed from, as an estimate of the memory that it takes
     */
    record Entry(RfidEvent event, long line, int chars) {}

    /** Returns the next event, or null at the end of the file. */
    @Nullable
    Entry next();
}
