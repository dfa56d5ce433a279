package io.github.camelrfid.internal.protocol.llrp.inventory;

import io.github.camelrfid.internal.reader.ConsumerReadRequirements;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The antennas and tags that at least one consumer wants. The reader can leave all others out of its inventory.
 *
 * @param antennas empty for all antennas
 * @param idPrefixes the hex digits with which a wanted EPC can begin, or empty for all tags
 */
public record InventoryScope(Set<Integer> antennas, Set<String> idPrefixes) {
    public static final InventoryScope EVERYTHING = new InventoryScope(Set.of(), Set.of());

    /** Returns the smallest scope that includes the reads of every consumer. */
    public static InventoryScope covering(List<ConsumerReadRequirements> consumers) {
        return new InventoryScope(
                union(consumers, ConsumerReadRequirements::antennas),
                union(consumers, ConsumerReadRequirements::idPrefixes));
    }

    /**
     * Merges the consumers' sets of antennas or EPC prefixes. An empty set means "no restriction", so the result is
     * empty if any consumer's set is empty.
     */
    private static <T> Set<T> union(
            List<ConsumerReadRequirements> consumers, Function<ConsumerReadRequirements, Set<T>> part) {
        return consumers.stream().map(part).anyMatch(Set::isEmpty)
                ? Set.of()
                : consumers.stream().map(part).flatMap(Set::stream).collect(Collectors.toUnmodifiableSet());
    }
}
