package io.github.camelrfid.internal.camel.producer;

import io.github.camelrfid.internal.delivery.filter.FilterSpec;
import io.github.camelrfid.internal.presence.PresentOperation;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.operation.Harm;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that an endpoint says about its producer, checked.
 *
 * @param defaultOperation the one that runs where the message chooses none
 * @param allowedOperations those among which a message may choose
 * @param arguments from {@code arg.*}, by their dotted names. They win over a message's
 * @param secrets passwords and keys for a message that brings none, by the names of their arguments
 * @param inventoryFilter which reads an inventory shows
 * @param <D> the driver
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
        FilterSpec inventoryFilter) {

    /** One that only asks what is present opens no link. */
    public boolean needsReader() {
        return Stream.concat(Stream.ofNullable(defaultOperation), allowedOperations.stream())
                .anyMatch(name -> !name.equals(PresentOperation.NAME));
    }

    /** Without the arguments and secrets. */
    @Override
    public String toString() {
        return "operation " + defaultOperation + ", or one of " + allowedOperations;
    }
}
