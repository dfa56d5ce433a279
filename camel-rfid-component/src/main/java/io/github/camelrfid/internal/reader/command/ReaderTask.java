package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Map;

/**
 * What an operation does in the reader's turn: plain blocking code that gives the result's fields.
 *
 * @param <D> the driver
 */
@FunctionalInterface
public interface ReaderTask<D> {
    Map<String, Object> run(D driver, CommandChannel channel);
}
