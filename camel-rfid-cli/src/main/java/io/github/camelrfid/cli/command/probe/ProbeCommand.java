package io.github.camelrfid.cli.command.probe;

import static java.util.Objects.requireNonNullElse;

import com.fazecast.jSerialComm.SerialPort;
import io.github.camelrfid.cli.camel.CamelRuntime;
import io.github.camelrfid.cli.camel.OperationClient;
import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ColumnFormatter;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.cli.log.TracedFrame;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.link.serial.SerialLibraryLoader;
import io.github.camelrfid.internal.link.tcp.HostAndPort;
import io.github.camelrfid.internal.link.usb.UsbDevice;
import io.github.camelrfid.internal.text.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code probe} command: lists local serial and USB devices, or finds the URI of the reader at one address. */
@Command(
        name = "probe",
        header = "Find a reader's URI.",
        description =
                "Without an address, lists the serial ports and USB devices. With an address, asks the reader"
                        + " for its version in each protocol and at each baud rate, and prints the URI. It does not scan the network.",
        footer = {"  rfid probe", "  rfid probe /dev/ttyUSB0", "  rfid probe 192.168.1.20"})
public final class ProbeCommand implements Subcommand {
    /**
     * How often each URI is tried. The first attempt can fail even with the right URI: an earlier request in another
     * protocol can leave a partial frame in the reader's buffer, and the reader then takes the next request as the rest
     * of that frame.
     */
    private static final int ATTEMPTS = 2;

    private static final Duration SERIAL_TIMEOUT = Duration.ofMillis(400);
    private static final Duration OTHER_TIMEOUT = Duration.ofSeconds(1);
    private static final Duration MIN_LINK_TIMEOUT = Duration.ofSeconds(3);

    @Parameters(
            arity = "0..1",
            paramLabel = "ADDRESS",
            description = "A serial port, a host with or without a port, or vendor:product of a USB device.")
    @Nullable
    String address;

    @Option(
            names = "--timeout",
            paramLabel = "S",
            description = "Seconds to wait for each reply. Default: 0.4 on a serial port, otherwise 1.")
    @Nullable
    Duration timeout;

    private final Set<String> sentFrames = ConcurrentHashMap.newKeySet();
    private final Map<String, String> openErrorsByLink = new LinkedHashMap<>();
    private final AtomicInteger unsolicitedFrames = new AtomicInteger();
    private volatile boolean receivedValidFrame;

    /** Hides the component's warnings, because this command tries many URIs and expects most of them to fail. */
    @Override
    public Level logLevel() {
        return Level.ERROR;
    }

    @Override
    public int run(CliConsole console) {
        if (address == null) {
            listDevices(console);
            return ExitStatus.OK;
        }
        ProbeCandidates candidates = new ProbeCandidates(address);
        console.log().addFrameListener(this::onFrame);
        try (ShutdownSignal.Guard guard = console.shutdown().guard()) {
            Duration replyTimeout = requireNonNullElse(timeout, candidates.isSerial() ? SERIAL_TIMEOUT : OTHER_TIMEOUT);
            console.printOut(candidates
                    .llrp()
                    .filter(candidate -> isLlrpReader(candidate, candidates.llrpAddress(), replyTimeout, console))
                    .map(ProbeCandidates.Candidate::uri)
                    .orElseGet(() -> findUri(candidates.all(), replyTimeout, console)));
        }
        return ExitStatus.OK;
    }

    /** Counts the frames sent and received. Echoes of sent frames, which some serial adapters produce, are ignored. */
    private void onFrame(TracedFrame frame) {
        if (frame.fromHost()) {
            sentFrames.add(frame.hex());
            unsolicitedFrames.decrementAndGet();
        } else if (!frame.malformed() && !sentFrames.contains(frame.hex())) {
            receivedValidFrame = true;
            unsolicitedFrames.incrementAndGet();
        }
    }

    /**
     * Returns whether the device is an LLRP reader. LLRP is tried before the other protocols because this check is
     * harmless: an LLRP reader speaks first, so nothing is sent to any other device.
     */
    private boolean isLlrpReader(
            ProbeCandidates.Candidate candidate, HostAndPort address, Duration replyTimeout, CliConsole console) {
        console.printErr("Trying " + candidate.uri());
        try {
            Optional<String> description = LlrpProbe.describe(address, replyTimeout, linkTimeout(replyTimeout));
            description.ifPresent(console::printErr);
            return description.isPresent();
        } catch (IOException e) {
            // The link key is empty if the user gave a port number. All protocols then try that same port, so a later
            // attempt records this connection failure.
            if (!candidate.linkKey().isEmpty()) {
                openErrorsByLink.put(
                        candidate.linkKey(), "Cannot connect to the LLRP port " + address + ": " + e.getMessage());
            }
            return false;
        }
    }

    private static Duration linkTimeout(Duration replyTimeout) {
        return Collections.max(List.of(replyTimeout, MIN_LINK_TIMEOUT));
    }

    private String findUri(List<ProbeCandidates.Candidate> guesses, Duration replyTimeout, CliConsole console) {
        CliException uriError = null;
        boolean opened = false;
        for (ProbeCandidates.Candidate candidate : guesses) {
            sentFrames.clear();
            unsolicitedFrames.set(0);
            receivedValidFrame = false;
            for (int i = 0;
                    i < ATTEMPTS
                            && !openErrorsByLink.containsKey(candidate.linkKey())
                            && !console.shutdown().isRequested();
                    i++) {
                // Use a new Camel context for each attempt. A reused component would remember that the previous attempt
                // got no reply. It would spend the whole linkTimeout on resynchronizing with the reader before it sent
                // a new request.
                try (CamelRuntime camel = new CamelRuntime();
                        OperationClient client = openClient(camel.resolve(candidate.uri()), replyTimeout)) {
                    if (i == 0) {
                        console.printErr("Trying " + candidate.uri());
                    }
                    return identify(candidate, client, console);
                } catch (ReaderUnavailableException e) {
                    if (receivedValidFrame && candidate.checksummed() && i == ATTEMPTS - 1) {
                        console.printErr(
                                "The reader sends frames of this protocol, but gave no valid reply: " + e.getMessage());
                        return unsolicitedFrames.get() > 0
                                        && candidate.protocol().sources().contains("push")
                                ? candidate.uriWith("source=push")
                                : candidate.uri();
                    }
                    opened |= !sentFrames.isEmpty();
                    if (sentFrames.isEmpty()) {
                        openErrorsByLink.put(candidate.linkKey(), e.getMessage());
                    }
                } catch (CliException e) {
                    // The protocol does not support this transport, or the address is invalid.
                    uriError = requireNonNullElse(uriError, e);
                }
            }
        }
        if (console.shutdown().isRequested()) {
            throw CliException.failed("Stopped before all protocols were tried");
        }
        if (opened) {
            throw CliException.failed(
                    "No reader answers at this address. Check its power and cable, and that no other program uses it");
        }
        throw uriError != null && openErrorsByLink.isEmpty()
                ? uriError
                : CliException.failed(String.join(". ", openErrorsByLink.values()));
    }

    private static OperationClient openClient(RfidEndpoint endpoint, Duration replyTimeout) {
        endpoint.getConfiguration().setTimeout(replyTimeout);
        endpoint.getConfiguration().setLinkTimeout(linkTimeout(replyTimeout));
        return OperationClient.readOnly(endpoint);
    }

    /**
     * Prints the reader's version and read mode, and returns its URI. These queries can pause a reader that is in push
     * mode, but the driver resumes it afterwards.
     */
    private static String identify(ProbeCandidates.Candidate candidate, OperationClient client, CliConsole console) {
        try {
            console.printErr("Found: " + Json.write(client.execute("info", Map.of())));
        } catch (RefusedException e) {
            console.printErr(e.getMessage());
        }
        try {
            String source = candidate.protocol().sourceFor(client.execute("getConfig", Map.of()));
            if (source.equals("database")) {
                console.printErr("The reader stores its reads. Use source=database to fetch and remove them.");
            }
            if (source.equals("push")) {
                console.printErr("The reader is in push mode, and has been left in that mode.");
                return candidate.uriWith("source=push");
            }
        } catch (RfidException e) {
            console.printErr("Cannot determine the reader's mode: " + e.getMessage());
        }
        return candidate.uri();
    }

    private static void listDevices(CliConsole console) {
        List<List<String>> rows = new ArrayList<>();
        try {
            SerialLibraryLoader.load();
            for (SerialPort port : SerialPort.getCommPorts()) {
                rows.add(List.of("serial", port.getSystemPortPath(), port.getPortDescription()));
            }
        } catch (LinkageError e) {
            console.printErr("Cannot list serial ports: " + e
                    + ". Set java.io.tmpdir to a directory from which the native library can be loaded");
        }
        try {
            UsbDevice.list().stream()
                    .filter(device -> !device.isKeyboard())
                    .map(device -> List.of("usb", device.address(), device.name()))
                    .distinct()
                    .forEach(rows::add);
        } catch (IOException e) {
            console.printErr("Cannot list USB devices: " + e.getMessage());
        }
        ColumnFormatter.formatRows(rows).forEach(console::printOut);
        console.printErr(
                rows.isEmpty()
                        ? "Found no serial port or USB device. For a reader on the network, give its address: rfid probe 192.168.1.20"
                        : "To find a reader's URI, give its address: rfid probe "
                                + rows.get(0).get(1));
    }
}
