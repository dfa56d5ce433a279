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
     * @param link takes an action that sends commands, and runs it with the link lock held. A driver with no commands
     *     to send should not call {@code link}
     */
    default void onClose(Consumer<Consumer<CommandChannel>> link) {
        if (needsCleanup()) {
            link.accept(this::cleanUp);
        }
    }

    /** Checks that the reader answers. A reader that was reading must still be reading afterwards. */
    default void ping(CommandChannel channel) {
        channel.probe();
    }

    /** Asks whether the reader sends reads by itself. A protocol that supports {@link ReadSource#PUSH} must implement this. */
    default PushModeStatus queryPushMode(CommandChannel channel) {
        throw new UnsupportedOperationException("This protocol has no push mode");
    }

    /**
     * Returns the time at which the reader resumes, or resumed, pushing reads after the last command. The time is on
     * the session's clock. The result is empty, except for readers that pause after each command and cannot be told to
     * resume earlier. Any thread may call this method.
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
     * Returns whether {@link #cleanUp} has work to do. That is the case if an interrupted operation has left temporary
     * settings in the reader, or if the reader's inventory must be started, stopped or changed for its endpoints.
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
