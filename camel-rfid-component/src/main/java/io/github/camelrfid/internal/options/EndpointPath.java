package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The path of an endpoint URI: {@code protocol:transport:address}.
 *
 * @param address null if the URI has no address
 */
public record EndpointPath(
        ReaderProtocol<?> protocol,
        Transport transport,
        @Nullable String address) {
    private static final Pattern OPTION = Pattern.compile("[&;,:\\s][A-Za-z][\\w.-]*=");

    /**
     * Parses the part of a URI between {@code rfid:} and the options.
     *
     * @param protocols looks up a protocol by its name, and throws an exception if the name is unknown
     */
    public static EndpointPath parse(String path, Function<String, ReaderProtocol<?>> protocols) {
        if (OPTION.matcher(path).find()) {
            throw new IllegalArgumentException(OptionValidator.SYNTAX_HINT);
        }
        String[] parts = path.split(":", 3);
        ReaderProtocol<?> protocol = protocols.apply(parts[0]);
        if (parts.length < 2) {
            throw new IllegalArgumentException("The URI names no transport. Write rfid:"
                    + protocol.profile().name() + ":transport:address, with one of tcp, serial, usb, listen, sim");
        }
        Transport transport = NameSuggestions.parseEnum("transport", parts[1], Transport.class);
        String address = parts.length < 3 ? "" : parts[2].strip();
        if (address.startsWith("//")) {
            // serial://dev/ttyUSB0 means the same as serial:///dev/ttyUSB0.
            address = address.substring(transport == Transport.SERIAL && address.startsWith("//dev/") ? 1 : 2);
        }
        return new EndpointPath(protocol, transport, address.isEmpty() ? null : address);
    }

    /** Returns the address. If there is none, this throws an exception whose message shows the example. */
    String requireAddress(String example) {
        if (address == null) {
            throw new IllegalArgumentException("The transport " + transport + " needs an address, as in rfid:"
                    + protocol.profile().name() + ":" + transport + ":" + example);
        }
        return address;
    }
}
