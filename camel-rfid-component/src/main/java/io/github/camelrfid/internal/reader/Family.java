package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.session.Wire;

/**
 * A kind of reader. It has no state.
 *
 * @param <D> its driver
 */
public interface Family<D extends Driver> {
    Profile profile();

    Wire wire(ProtocolOptions options);

    /** The driver that all endpoints of the station share. */
    D driver(Station station, ProtocolOptions options);

    /** What a producer can ask. A consumer does not load it. */
    Operations<D> operations();
}
