package io.github.camelrfid.internal.reader;

import java.util.Locale;
import java.util.Map;

/** The switches for what the manuals leave open. All endpoints on a link agree on them. */
public record ProtocolOptions(Framing framing, boolean checkCrc, boolean checkTagCrc) {
    public static final ProtocolOptions DEFAULT = new ProtocolOptions(Framing.WRAPPED, true, false);

    /** Its text is the option's value. */
    public enum Framing {
        WRAPPED,
        BARE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** By option name. */
    public Map<String, Object> byName() {
        return Map.of("framing", framing, "checkCrc", checkCrc, "checkTagCrc", checkTagCrc);
    }
}
