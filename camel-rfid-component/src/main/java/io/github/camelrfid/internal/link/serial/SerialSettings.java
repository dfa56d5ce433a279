package io.github.camelrfid.internal.link.serial;

import java.util.Locale;

/** The baud rate and character format of a serial port. */
public record SerialSettings(int baudRate, int dataBits, int stopBits, Parity parity) {

    /** The values of the option {@code parity}. */
    public enum Parity {
        NONE,
        ODD,
        EVEN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public SerialSettings {
        if (baudRate < 300 || baudRate > 4_000_000) {
            throw new IllegalArgumentException("baudRate must be from 300 to 4000000, not " + baudRate);
        }
        if (dataBits != 7 && dataBits != 8) {
            throw new IllegalArgumentException("dataBits must be 7 or 8, not " + dataBits);
        }
        if (stopBits != 1 && stopBits != 2) {
            throw new IllegalArgumentException("stopBits must be 1 or 2, not " + stopBits);
        }
    }

    /** Returns the settings for eight data bits, no parity and one stop bit (8N1). */
    public static SerialSettings of(int baudRate) {
        return new SerialSettings(baudRate, 8, 1, Parity.NONE);
    }

    /** Returns how long the line takes to carry {@code bytes}. */
    long transmissionNanos(int bytes) {
        int bitsPerByte = 1 + dataBits + (parity == Parity.NONE ? 0 : 1) + stopBits;
        return 1_000_000_000L * bytes * bitsPerByte / baudRate;
    }
}
