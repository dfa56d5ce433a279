package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.session.Wire;
import java.util.Map;
import java.util.Optional;

/**
 * A kind of reader. It has no state.
 *
 * @param <D> its driver
 */
public interface Family<D extends Driver> {
    Profile profile();

    /** With the values of its profile's options. */
    Wire wire(Values options);

    /** The driver that all endpoints of the station share. */
    D driver(Station station, Values options);

    /** What a producer can ask. A consumer does not load it. */
    Operations<D> operations();

    /** Whether one of its options means anything on this transport. */
    default boolean heeds(Field<?> option, String transport) {
        return true;
    }

    /** The option, with its value, under which frames have no device address. */
    default Optional<String> optionWithoutAddress(Values options) {
        return Optional.empty();
    }

    /** Where the reads of a reader with this configuration document come from by themselves; else the inventory. */
    default Source sourceFor(Map<String, ?> config) {
        return Source.INVENTORY;
    }
}
