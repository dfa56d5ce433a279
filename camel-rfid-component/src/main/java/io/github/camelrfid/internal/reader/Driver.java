package io.github.camelrfid.internal.reader;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Implements a protocol for one reader. All endpoints of the reader share one driver. A method that takes a {@link
 * CommandChannel} runs with the link lock held, and may block.
 */
public interface Driver {
    /**
     * Runs an inventory, and returns the tags in the field. If only part of the reply arrives, the result is marked as
     * incomplete. If no reply arrives, this method throws an exception.
     */
    InventoryResult inventory(CommandChannel channel);

    /**
     * Decodes a pushed frame, or a late reply that holds reads. This method runs once for each frame on an I/O thread, and
     * must not block. It can acknowledge the frame with {@link ReaderSession#sendWithoutReply}.
     */
    void decode(Frame frame, Consumer<TagRead> reads, Consumer<ReaderEvent> events);

    /** Runs after each connect and each restart of the reader, before any other command. If it throws, it is run again. */
    default void onConnect(CommandChannel channel) {}

    /**
     * Runs when the reader's last endpoint stops, if the link is open.
     *
     * @param link call this with an action that sends the final commands. The action runs with the link lock held. Do
     *     not call it if there is nothing to send
     */
    default void onClose(Consumer<Consumer<CommandChannel>> link) {
        if (needsCleanup()) {
            link.accept(this::cleanUp);
        }
    }

    /**
     * Checks that the reader answers. An implementation must not leave the reader paused if it was reading tags before
     * the check.
     */
    default void ping(CommandChannel channel) {
        channel.probe();
    }

    /** Asks whether the reader sends reads by itself. A protocol that supports {@link ReadSource#PUSH} must implement this. */
    default PushModeStatus queryPushMode(CommandChannel channel) {
        throw new UnsupportedOperationException("This protocol has no push mode");
    }

    /**
     * Returns when the reading pause after the last command ends or ended, on the session's clock. Some readers stop
     * pushing reads for a while after each command, and cannot be told to resume earlier. For all other readers the
     * result is empty. Any thread may call this method.
     */
    default OptionalLong commandPauseEnd() {
        return OptionalLong.empty();
    }

    /** Returns the reader's stored reads. A protocol that supports {@link ReadSource#DATABASE} must implement this. */
    default TagDatabase database() {
        throw new UnsupportedOperationException("This protocol has no tag database");
    }

    /**
     * Returns the object that starts and stops the reader's inventory on behalf of the endpoints. It exists only for
     * protocols such as LLRP, in which the host controls when the reader reads.
     */
    default Optional<InventoryControl> inventoryControl() {
        return Optional.empty();
    }

    /** Returns the problems that the reader has reported and that do not stop it from reading. Any thread may call this. */
    default List<String> warnings() {
        return List.of();
    }

    /** Runs before each operation, and before the option {@code config} is applied. */
    default void beforeOperation(CommandChannel channel) {}

    /**
     * Runs after each call of {@link #beforeOperation}, whatever the operation's outcome. It must not throw.
     *
     * @param answered false if the operation ended because the reader was silent or offline
     */
    default void afterOperation(CommandChannel channel, boolean answered) {}

    /**
     * Returns whether {@link #cleanUp} has work to do. There are two kinds of work: undoing the temporary settings of
     * an interrupted operation, and starting, stopping or changing the reader's inventory to match what its endpoints
     * need.
     */
    default boolean needsCleanup() {
        return false;
    }

    /**
     * Does the work that {@link #needsCleanup} reports, such as undoing the temporary settings of an interrupted
     * operation. It is called before the next command, or when the link is idle.
     */
    default void cleanUp(CommandChannel channel) {}
}
