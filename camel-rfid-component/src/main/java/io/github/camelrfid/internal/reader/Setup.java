package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.session.Conversation;

/**
 * What an endpoint does to its reader at each connect, before anything else.
 *
 * @param <D> the driver
 */
@FunctionalInterface
public interface Setup<D extends Driver> {
    void apply(D driver, Conversation talk);
}
