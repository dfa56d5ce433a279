package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.reader.ProtocolProfile;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The transports that an endpoint URI can name. */
@SuppressWarnings("ImmutableEnumChecker") // The sets cannot be changed.
public enum Transport {
    TCP("sslContextParameters", "workerGroup"),
    SERIAL("baudRate", "dataBits", "stopBits", "parity", "rts", "dtr"),
    USB,
    LISTEN("allowedPeers", "readerNames", "maxConnections", "workerGroup"),
    SIM;

    /** The transport-specific options that this transport accepts. */
    final Set<String> options;

    Transport(String... options) {
        this.options = Set.of(options);
    }

    /** Returns the names of the transports that can be used with the protocol. */
    public static List<String> namesFor(ProtocolProfile profile) {
        return Stream.of(values())
                .filter(transport -> transport != SERIAL || profile.serial() != null)
                .filter(transport -> transport != USB || profile.usb() != null)
                .map(Transport::toString)
                .toList();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
