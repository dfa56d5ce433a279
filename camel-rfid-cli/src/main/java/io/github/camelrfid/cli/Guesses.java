package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.component.RfidProtocol;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The URIs that one address could have, in the order in which to try them. */
final class Guesses {
    /**
     * One URI.
     *
     * @param link the same for all guesses that open the same link
     * @param checksummed whether a frame that passes for one is proof
     */
    record Guess(RfidProtocol protocol, String uri, String link, boolean checksummed) {
        String with(String option) {
            return uri + (uri.contains("?") ? "&" : "?") + option;
        }
    }

    private static final List<Integer> BAUD_RATES = List.of(115_200, 57_600, 38_400, 19_200, 9600);
    private static final Pattern TRANSPORT = Pattern.compile("(?:rfid:\\w+:)?(tcp|serial|usb)(?::(?://)?(.*))?");
    private static final Pattern HOST_WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):\\d+");

    private final String transport;
    private final String address;

    Guesses(String given) {
        Matcher named = TRANSPORT.matcher(given.strip());
        transport = named.matches() ? named.group(1) : transportOf(given.strip());
        address = named.matches() ? requireNonNullElse(named.group(2), "") : given.strip();
        if (address.matches(".*[?&*,].*") || (transport.equals("tcp") && address.matches(".*/.*|[\\d.]+-[\\d.]+"))) {
            throw Failure.wrongCall(
                    "Give one address, such as 192.168.1.20, 192.168.1.20:3000, /dev/ttyUSB0, COM3 or 04D8:033F. It scans no network");
        }
    }

    private static String transportOf(String address) {
        if (address.matches("(?i)[./\\\\].*|COM\\d+|tty[A-Z]+\\d+")) {
            return "serial";
        }
        return address.matches("\\p{XDigit}{4}:\\p{XDigit}{4}(:.*)?") ? "usb" : "tcp";
    }

    boolean isSerial() {
        return transport.equals("serial");
    }

    /**
     * An mm frame has no end mark, so others' bytes can leave such a reader waiting for the rest: it is asked before them.
     * Frames without a checksum come last.
     */
    List<Guess> all() {
        List<Guess> all = new ArrayList<>();
        Stream.of(RfidProtocol.values())
                .sorted(Comparator.comparing(protocol -> protocol != RfidProtocol.mm))
                .forEach(protocol -> all.addAll(atEachRate(plain(protocol))));
        Guess soh = plain(RfidProtocol.soh);
        all.addAll(atEachRate(new Guess(soh.protocol(), soh.with("framing=bare"), soh.link(), false)));
        return all;
    }

    private Guess plain(RfidProtocol protocol) {
        boolean oneLink =
                transport.equals("tcp") ? HOST_WITH_PORT.matcher(address).matches() : !address.isEmpty();
        return new Guess(
                protocol,
                "rfid:" + protocol + ":" + transport + (address.isEmpty() ? "" : ":" + address),
                oneLink ? "" : protocol.name(),
                true);
    }

    /** The factory's rate comes first. */
    private List<Guess> atEachRate(Guess factory) {
        return Stream.concat(
                        Stream.of(factory),
                        BAUD_RATES.stream()
                                .filter(rate -> isSerial())
                                .map(rate -> new Guess(
                                        factory.protocol(),
                                        factory.with("baudRate=" + rate),
                                        factory.link(),
                                        factory.checksummed())))
                .toList();
    }
}
