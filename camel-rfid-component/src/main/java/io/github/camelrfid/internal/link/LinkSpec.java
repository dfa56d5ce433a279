package io.github.camelrfid.internal.link;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import java.time.Duration;
import java.util.Map;

/** Where a reader is, and how to reach it. */
public interface LinkSpec {

    /** Names the physical link, in messages too. Endpoints with one key share it. */
    String key();

    /** As a URI names it. */
    default String transport() {
        return key().split(":", 2)[0];
    }

    /** What all endpoints on the link must agree on, by option name. */
    Map<String, Object> options();

    /** The reader's name where the user gives none. */
    String defaultReaderName();

    Link newLink(SharedThreads threads);

    /** How long the line takes to carry so many bytes. */
    default Duration transmissionTime(int bytes) {
        return Duration.ZERO;
    }

    /** The longest frame that the link carries. */
    default int maxFrameBytes() {
        return Integer.MAX_VALUE;
    }

    /** Whether the reader calls the host, so that there is nothing to retry. */
    default boolean isInbound() {
        return false;
    }
}
