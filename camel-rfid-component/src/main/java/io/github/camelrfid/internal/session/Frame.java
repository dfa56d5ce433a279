package io.github.camelrfid.internal.session;

/**
 * A frame that passed its checks. Nobody changes its arrays.
 *
 * @param address the sender's device address
 * @param code the command, or {@link #NONE}
 * @param status the reader's verdict, or {@link #NONE}
 * @param data what follows the status
 * @param raw the bytes as they came
 */
@SuppressWarnings("ArrayRecordComponent")
public record Frame(int address, int code, int status, byte[] data, byte[] raw) {

    public static final int NONE = -1;

    /** One byte of the data, from 0 to 255. */
    public int at(int index) {
        return data[index] & 0xFF;
    }

    /** Without the data, which may be a secret. */
    @Override
    public String toString() {
        return "frame %02X, status %02X, %d bytes of data".formatted(code, status, data.length);
    }
}
