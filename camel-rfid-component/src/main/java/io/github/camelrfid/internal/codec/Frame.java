package io.github.camelrfid.internal.codec;

/**
 * A received frame that has passed its protocol's checks. Its arrays must not be modified.
 *
 * @param address the sender's device address
 * @param code the command code, or {@link #NONE}
 * @param status the reader's status code, or {@link #NONE}
 * @param data the payload that follows the status
 * @param raw the whole frame as it was received
 */
@SuppressWarnings("ArrayRecordComponent")
public record Frame(int address, int code, int status, byte[] data, byte[] raw) {
    public static final int NONE = -1;

    /** Returns one byte of the payload as a value from 0 to 255. */
    public int dataByte(int index) {
        return data[index] & 0xFF;
    }

    /** Describes the frame without its payload, because the payload may hold a password. */
    @Override
    public String toString() {
        return "frame %02X%s, %d bytes of data"
                .formatted(code, status == NONE ? "" : ", status %02X".formatted(status), data.length);
    }
}
