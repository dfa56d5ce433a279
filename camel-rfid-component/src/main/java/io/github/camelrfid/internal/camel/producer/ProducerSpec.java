package io.github.camelrfid.internal.camel.producer;

import io.github.camelrfid.internal.delivery.filter.ReadFilterSpec;
import io.github.camelrfid.internal.presence.ListPresentTagsOperation;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.operation.Harm;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The validated options of a producer.
 *
 * @param defaultOperation the operation that runs if the message does not name one
 * @param allowedOperations the operations that a message may name
 * @param arguments the options {@code arg.*}, by argument name. They override the arguments in a message
 * @param secrets the passwords and keys to use if a message has none, by argument name
 * @param inventoryFilter selects the reads that the result of an inventory lists
 * @param <D> the driver type
 */
public record ProducerSpec<D extends Driver>(
        ReaderSpec<D> readers,
        OperationRegistry<D> operations,
        @Nullable String defaultOperation,
        Set<String> allowedOperations,
        Map<String, Object> arguments,
        Map<String, String> secrets,
        boolean revealSecrets,
        boolean allowUnaddressed,
        Harm maxHarm,
        ReadFilterSpec inventoryFilter) {

    /** Returns false if the producer can only run the operation {@code present}, which needs no link. */
    public boolean needsReader() {
        return Stream.concat(Stream.ofNullable(defaultOperation), allowedOperations.stream())
                .anyMatch(name -> !name.equals(ListPresentTagsOperation.NAME));
    }

    /** Omits the arguments and secrets, which must not be logged. */
    @Override
    public String toString() {
        return "operation " + defaultOperation + ", or one of " + allowedOperations;
    }
}
