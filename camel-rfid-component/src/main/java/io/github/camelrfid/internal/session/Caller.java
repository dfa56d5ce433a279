package io.github.camelrfid.internal.session;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * How long someone waits for a reader.
 *
 * @param timeout for a reply to begin, and for each gap in it
 * @param linkTimeout for the link to open or come free
 * @param patient whether to keep probing a silent reader for that long; a poll does not, as another follows
 * @param waitsAfterRefusal whether to wait for a link that has never been open and whose connection is refused
 * @param cancelled ends the wait for the link to open, and lets no inventory lengthen that for it to come free
 */
public record Caller(
        Duration timeout, Duration linkTimeout, boolean patient, boolean waitsAfterRefusal, BooleanSupplier cancelled) {
    public Caller(Duration timeout, Duration linkTimeout, boolean patient, BooleanSupplier cancelled) {
        this(timeout, linkTimeout, patient, true, cancelled);
    }
}
