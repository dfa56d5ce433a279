package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Map;

/**
 * The part of an operation that talks to the reader. It runs while the link lock is held, may block, and returns the
 * fields of the result.
 *
 * @param <D> the driver type
 */
@FunctionalInterface
public interface ReaderTask<D> {
    Map<String, Object> run(D driver, CommandChannel channel);
}
