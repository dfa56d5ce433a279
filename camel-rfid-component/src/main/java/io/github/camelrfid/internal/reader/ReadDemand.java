package io.github.camelrfid.internal.reader;

import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * What one consumer needs from a reader whose inventory the host controls. The consumer still applies its own filters, so the
 * reader may report more than this.
 *
 * @param antennas the antennas whose reads the consumer accepts, or empty for all
 * @param idPrefixes upper-case hex digits, one of which begins each id that the consumer accepts, or empty if any id may pass
 * @param accepting whether the consumer wants reads now. It is false during back pressure and suspension, and must not block
 * @param statusListener is told whether the continuous inventory could be started. It must not block
 */
public record ReadDemand(
        ReadSource source,
        Set<Integer> antennas,
        Set<String> idPrefixes,
        BooleanSupplier accepting,
        Consumer<PushModeStatus> statusListener) {}
