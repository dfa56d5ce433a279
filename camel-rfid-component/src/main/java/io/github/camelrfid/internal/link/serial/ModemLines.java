package io.github.camelrfid.internal.link.serial;

/**
 * The states of a serial port's RTS and DTR lines. RS-485 adapters use them for power, or to switch their transmitter.
 */
public record ModemLines(Rts rts, boolean dtr) {

    /** The values of the option {@code rts}. */
    public enum Rts {
        ON("true"),
        OFF("false"),
        WHILE_SENDING("whileSending");

        private final String text;

        Rts(String text) {
            this.text = text;
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
