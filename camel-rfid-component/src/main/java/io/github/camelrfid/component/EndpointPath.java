package io.github.camelrfid.component;

import io.github.camelrfid.internal.text.NameSuggestions;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What stands between {@code rfid:} and the options.
 *
 * @param address null where there is none
 */
record EndpointPath(
        RfidProtocol protocol,
        Transport transport,
        @Nullable String address) {
    private static final Pattern OPTION = Pattern.compile("[&;,:\\s][A-Za-z][\\w.-]*=");

    static EndpointPath parse(String path) {
        if (OPTION.matcher(path).find()) {
            throw new IllegalArgumentException(OptionTypes.FORM);
        }
        String[] parts = path.split(":", 3);
        RfidProtocol protocol = RfidProtocol.of(parts[0]);
        if (parts.length < 2) {
            throw new IllegalArgumentException("The URI names no transport. Write rfid:" + protocol
                    + ":transport:address, with one of tcp, serial, usb, listen, sim");
        }
        Transport transport = NameSuggestions.parseEnum("transport", parts[1], Transport.class);
        String address = parts.length < 3 ? "" : parts[2].strip();
        if (address.startsWith("//")) {
            // serial://dev/ttyUSB0 means the same as serial:///dev/ttyUSB0.
            address = address.substring(transport == Transport.SERIAL && address.startsWith("//dev/") ? 1 : 2);
        }
        return new EndpointPath(protocol, transport, address.isEmpty() ? null : address);
    }

    /** For a transport that needs one. */
    String requireAddress(String example) {
        if (address == null) {
            throw new IllegalArgumentException("The transport " + transport + " needs an address, as in rfid:"
                    + protocol + ":" + transport + ":" + example);
        }
        return address;
    }
}
