package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.delivery.FilterSpec;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.site.Present;
import io.github.camelrfid.operation.Harm;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that an endpoint says about its producer, checked.
 *
 * @param operation the one that runs where the message chooses none
 * @param allowed those among which a message may choose
 * @param arguments from {@code arg.*}, by their dotted names. They win over a message's
 * @param secrets passwords and keys for a message that brings none, by the names of their arguments
 * @param listed which reads an inventory shows
 * @param <D> the driver
 */
public record ProducerSpec<D extends Driver>(
        ReaderSpec<D> readers,
        Operations<D> operations,
        @Nullable String operation,
        Set<String> allowed,
        Map<String, Object> arguments,
        Map<String, String> secrets,
        boolean revealSecrets,
        boolean allowUnaddressed,
        Harm maxHarm,
        FilterSpec listed) {

    /** One that only asks what is present opens no link. */
    public boolean needsReader() {
        return Stream.concat(Stream.ofNullable(operation), allowed.stream())
                .anyMatch(name -> !name.equals(Present.NAME));
    }

    /** Without the arguments and secrets. */
    @Override
    public String toString() {
        return "operation " + operation + ", or one of " + allowed;
    }
}
