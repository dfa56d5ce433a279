package io.github.camelrfid.internal.link;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/** The address and transport settings of a reader, from which links are created. */
public interface LinkSpec {

    /**
     * Identifies the physical link, for example {@code tcp:10.0.0.7:3000}. Endpoints with the same key share one link.
     */
    String key();

    /**
     * Returns the link's {@link #key} with its host name or symbolic link resolved, so that two names for the same
     * device can be recognised. A host with several IP addresses has several keys. This method may block.
     *
     * @throws IOException if the host or the device does not exist at present
     */
    default Set<String> resolveKeys() throws IOException {
        return Set.of(key());
    }

    /** Returns the name of the transport, as written in an endpoint URI. */
    default String transport() {
        return key().split(":", 2)[0];
    }

    /** Returns the options that must be equal on all endpoints that share the link, by option name. */
    Map<String, Object> options();

    /** Returns the reader's name for endpoints that do not set {@code readerName}. */
    String defaultReaderName();

    Link newLink(SharedThreads threads);

    /** Returns how long the link takes to transmit the given number of bytes. */
    default Duration transmissionTime(int bytes) {
        return Duration.ZERO;
    }

    /** Returns the size of the largest frame that the link can carry. */
    default int maxFrameBytes() {
        return Integer.MAX_VALUE;
    }

    /**
     * Returns whether the reader connects to the host. In that case the host cannot reconnect, and waits for the
     * reader.
     */
    default boolean isInbound() {
        return false;
    }
}
