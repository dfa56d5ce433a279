package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.session.CommandChannel;

/**
 * Applies an endpoint's {@code config} option to a reader after each connect, before the endpoint's other commands.
 *
 * @param <D> the protocol's driver
 */
@FunctionalInterface
public interface ReaderInitializer<D extends Driver> {
    void apply(D driver, CommandChannel channel);
}
