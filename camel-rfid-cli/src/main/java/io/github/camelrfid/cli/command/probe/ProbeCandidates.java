package io.github.camelrfid.cli.command.probe;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.link.tcp.HostAndPort;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists the URIs that a reader at one address might have, in the order in which {@code probe} tries them. */
final class ProbeCandidates {
    /**
     * One URI to try.
     *
     * @param linkKey identifies the serial port or socket that the URI opens. Candidates that open the same one have
     *     the same key
     * @param checksummed whether the protocol's frames have a checksum. If so, one valid reply proves that the reader
     *     uses this protocol
     */
    record Candidate(RfidProtocol protocol, String uri, String linkKey, boolean checksummed) {
        String uriWith(String option) {
            return uri + (uri.contains("?") ? "&" : "?") + option;
        }
    }

    private static final int LLRP_PORT = 5084;
    private static final List<Integer> BAUD_RATES = List.of(115_200, 57_600, 38_400, 19_200, 9600);
    private static final Pattern TRANSPORT = Pattern.compile("(?:rfid:\\w+:)?(tcp|serial|usb)(?::(?://)?(.*))?");
    private static final Pattern HOST_WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):\\d+");

    private final String transport;
    private final String address;

    ProbeCandidates(String argument) {
        Matcher named = TRANSPORT.matcher(argument.strip());
        transport = named.matches() ? named.group(1) : transportOf(argument.strip());
        address = named.matches() ? requireNonNullElse(named.group(2), "") : argument.strip();
        if (address.matches("(?s).*[?&*,].*")
                || (transport.equals("tcp") && address.matches(".*/.*|[\\d.]+-[\\d.]+"))) {
            throw CliException.usageError(
                    "Give one address, such as 192.168.1.20, 192.168.1.20:3000, /dev/ttyUSB0, COM3 or 04D8:033F. Scanning a network is not supported");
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
     * Returns the URIs of all protocols except LLRP, in the order in which to try them. The mm protocol is tried first.
     * Its frames have no end marker, so after a request in another protocol, an mm reader could keep waiting for the
     * rest of a frame. Frame formats without a checksum are tried last.
     */
    List<Candidate> all() {
        List<Candidate> all = new ArrayList<>();
        Stream.of(RfidProtocol.values())
                .filter(protocol -> protocol != RfidProtocol.llrp)
                .sorted(Comparator.comparing(protocol -> protocol != RfidProtocol.mm))
                .forEach(protocol -> all.addAll(atEachBaudRate(withDefaults(protocol))));
        Candidate soh = withDefaults(RfidProtocol.soh);
        all.addAll(atEachBaudRate(new Candidate(soh.protocol(), soh.uriWith("framing=bare"), soh.linkKey(), false)));
        return all;
    }

    /** Returns the URI of an LLRP reader at this address, or an empty result if the address is not on the network. */
    Optional<Candidate> llrp() {
        return transport.equals("tcp") && !address.isEmpty()
                ? Optional.of(withDefaults(RfidProtocol.llrp))
                : Optional.empty();
    }

    HostAndPort llrpAddress() {
        try {
            return HostAndPort.parse(address, LLRP_PORT);
        } catch (IllegalArgumentException e) {
            throw CliException.usageError(ErrorMessages.explain(e), e);
        }
    }

    private Candidate withDefaults(RfidProtocol protocol) {
        boolean oneLink =
                transport.equals("tcp") ? HOST_WITH_PORT.matcher(address).matches() : !address.isEmpty();
        return new Candidate(
                protocol,
                "rfid:" + protocol + ":" + transport + (address.isEmpty() ? "" : ":" + address),
                oneLink ? "" : protocol.name(),
                true);
    }

    /**
     * Returns the candidates to try for one protocol. The first is {@code defaults}, whose URI sets no baud rate. For a
     * serial port, a copy for each common baud rate follows.
     */
    private List<Candidate> atEachBaudRate(Candidate defaults) {
        return Stream.concat(
                        Stream.of(defaults),
                        BAUD_RATES.stream()
                                .filter(rate -> isSerial())
                                .map(rate -> new Candidate(
                                        defaults.protocol(),
                                        defaults.uriWith("baudRate=" + rate),
                                        defaults.linkKey(),
                                        defaults.checksummed())))
                .toList();
    }
}
