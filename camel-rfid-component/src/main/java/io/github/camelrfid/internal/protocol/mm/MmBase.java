package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.internal.reader.field.Unsigned;
import java.time.Duration;

/** What the driver itself needs of the base parameters. It keeps no bytes, as they hold a password. */
record MmBase(
        boolean isOlder,
        boolean isKnown,
        boolean isActive,
        boolean pushesWiegand,
        Duration readInterval,
        Duration pauseAfterCommand,
        Duration holdOff) {
    static final int BYTES = 27;
    static final int PUSH_PORT = 0;
    static final int WORK_MODE = 1;
    static final int READ_INTERVAL = 3;
    static final int PAUSE_AFTER_COMMAND = 4;
    static final int HOLD_OFF = 9;

    private static final int OLDER_BYTES = 28;
    private static final int ACTIVE = 1;
    private static final int WIEGAND_26 = 2;
    private static final int WIEGAND_98 = 5;

    /** The hold-off's unit is a second or half of one, so this is its longest. */
    MmBase(byte[] block) {
        this(
                block.length == OLDER_BYTES,
                hasLayout(block),
                hasLayout(block) && block[WORK_MODE] == ACTIVE,
                hasLayout(block) && block[PUSH_PORT] >= WIEGAND_26 && block[PUSH_PORT] <= WIEGAND_98,
                Duration.ofMillis(hasLayout(block) ? 10L * (block[READ_INTERVAL] & 0xFF) : 0),
                Duration.ofSeconds(hasLayout(block) ? block[PAUSE_AFTER_COMMAND] & 0xFF : 0),
                Duration.ofSeconds(hasLayout(block) ? Unsigned.word(block, HOLD_OFF) : 0));
    }

    private static boolean hasLayout(byte[] block) {
        return block.length >= BYTES && block.length != OLDER_BYTES;
    }
}
