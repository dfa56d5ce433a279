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
        boolean sendsTid,
        Duration readInterval,
        Duration pauseAfterCommand,
        Duration holdOff) {
    static final int BYTES = 27;
    static final int PUSH_PORT = 0;
    static final int WORK_MODE = 1;
    static final int PUSH_CONTENT = 2;
    static final int READ_INTERVAL = 3;
    static final int PAUSE_AFTER_COMMAND = 4;
    static final int HOLD_OFF = 9;
    static final int EXTRA_BANK = 16;
    static final int EXTRA_OFFSET = 17;
    static final int EXTRA_COUNT = 18;
    static final int EXTRA_ORDER = 19;

    private static final int OLDER_GENERATION_BYTES = 28;
    private static final int ACTIVE = 1;
    private static final int WIEGAND_26 = 2;
    private static final int WIEGAND_98 = 5;
    private static final int EPC_AND_DATA = 3;
    private static final int TID_BANK = 2;
    private static final int EPC_FIRST = 0;

    /**
     * Decodes the reader's base parameters. One of them is the hold-off: how long the reader waits before it pushes the
     * same tag again. Its unit is either seconds or half seconds; it is not known which. Seconds are assumed, so that
     * the hold-off is never underestimated.
     */
    MmBaseParameters(byte[] block) {
        this(
                block.length == OLDER_GENERATION_BYTES,
                isKnownLayout(block),
                isKnownLayout(block) && block[WORK_MODE] == ACTIVE,
                isKnownLayout(block) && block[PUSH_PORT] >= WIEGAND_26 && block[PUSH_PORT] <= WIEGAND_98,
                isKnownLayout(block) && isExtraDataTheTid(block),
                Duration.ofMillis(isKnownLayout(block) ? 10L * (block[READ_INTERVAL] & 0xFF) : 0),
                Duration.ofSeconds(isKnownLayout(block) ? block[PAUSE_AFTER_COMMAND] & 0xFF : 0),
                Duration.ofSeconds(isKnownLayout(block) ? BigEndian.word(block, HOLD_OFF) : 0));
    }

    private static boolean isExtraDataTheTid(byte[] block) {
        return block[PUSH_CONTENT] == EPC_AND_DATA
                && block[EXTRA_BANK] == TID_BANK
                && block[EXTRA_OFFSET] == 0
                && block[EXTRA_COUNT] != 0
                && block[EXTRA_ORDER] == EPC_FIRST;
    }

    private static boolean isKnownLayout(byte[] block) {
        return block.length >= BYTES && block.length != OLDER_GENERATION_BYTES;
    }
}
