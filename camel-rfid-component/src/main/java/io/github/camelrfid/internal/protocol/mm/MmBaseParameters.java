package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.internal.reader.field.BigEndian;
import java.time.Duration;

/**
 * The values that the driver needs from the reader's base parameters (command 81). The raw bytes are not kept, because
 * they contain a password.
 */
record MmBaseParameters(
        boolean isOlderGeneration,
        boolean hasKnownLayout,
        boolean isInActiveMode,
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

    private static final int OLDER_GENERATION_BYTES = 28;
    private static final int ACTIVE = 1;
    private static final int WIEGAND_26 = 2;
    private static final int WIEGAND_98 = 5;

    /**
     * Decodes the parameter block. The hold-off is the time before the reader pushes the same tag again. Its unit may
     * be seconds or half seconds, and seconds are assumed because that gives the longer time.
     */
    MmBaseParameters(byte[] block) {
        this(
                block.length == OLDER_GENERATION_BYTES,
                isKnownLayout(block),
                isKnownLayout(block) && block[WORK_MODE] == ACTIVE,
                isKnownLayout(block) && block[PUSH_PORT] >= WIEGAND_26 && block[PUSH_PORT] <= WIEGAND_98,
                Duration.ofMillis(isKnownLayout(block) ? 10L * (block[READ_INTERVAL] & 0xFF) : 0),
                Duration.ofSeconds(isKnownLayout(block) ? block[PAUSE_AFTER_COMMAND] & 0xFF : 0),
                Duration.ofSeconds(isKnownLayout(block) ? BigEndian.word(block, HOLD_OFF) : 0));
    }

    private static boolean isKnownLayout(byte[] block) {
        return block.length >= BYTES && block.length != OLDER_GENERATION_BYTES;
    }
}
