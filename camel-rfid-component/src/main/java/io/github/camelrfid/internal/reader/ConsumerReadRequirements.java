package io.github.camelrfid.internal.reader;

import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Describes which reads one consumer needs, so that the driver can set up the reader's inventory to match. The reader
 * may report other reads too, because the consumer filters all reads again.
 *
 * @param antennas the antennas whose reads the consumer accepts, or empty for all
 * @param idPrefixes prefixes in upper-case hex. The consumer accepts only ids that start with one of them. An empty set
 *     allows any id
 * @param accepting returns whether the consumer wants reads now. It returns false during back pressure and while the
 *     consumer is suspended. It must not block
 * @param statusListener is told whether the continuous inventory could be started. It must not block
 */
public record ConsumerReadRequirements(
        ReadSource source,
        Set<Integer> antennas,
        Set<String> idPrefixes,
        BooleanSupplier accepting,
        Consumer<PushModeStatus> statusListener) {}
