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
import io.github.camelrfid.cli.log.TracedFrame;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.link.serial.SerialLibrary;
import io.github.camelrfid.internal.link.usb.UsbDevice;
import io.github.camelrfid.internal.text.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists local devices, or finds the URI of the reader at one address. */
@Command(
        name = "probe",
        header = "Find a reader's URI.",
        description = "Without an address, lists the serial ports and USB devices. With one, asks the reader there"
                + " for its version in each protocol and at each baud rate, and prints the URI. It scans no network.",
        footer = {"  rfid probe", "  rfid probe /dev/ttyUSB0", "  rfid probe 192.168.1.20"})
public final class ProbeCommand implements Subcommand {
    /** The first request may only end what an earlier guess has left in the reader's buffer. */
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
            description = "Seconds to wait for each answer. By default 0.4 on a serial port, else 1.")
    @Nullable
    Duration timeout;

    private final Set<String> sentFrames = ConcurrentHashMap.newKeySet();
    private final Map<String, String> openErrorsByLink = new LinkedHashMap<>();
    private final AtomicInteger unsolicitedFrames = new AtomicInteger();
    private volatile boolean receivedValidFrame;

    /** Wrong guesses are no news. */
    @Override
    public Level logLevel() {
        return Level.ERROR;
    }

    @Override
    public int run(CliConsole console) {
        if (address == null) {
            listDevices(console);
            return CliException.EXIT_OK;
        }
        ProbeCandidates candidates = new ProbeCandidates(address);
        console.log().addFrameListener(this::onFrame);
        try (ShutdownSignal.Guard guard = console.shutdown().guard()) {
            Duration wait = requireNonNullElse(timeout, candidates.isSerial() ? SERIAL_TIMEOUT : OTHER_TIMEOUT);
            console.printOut(findUri(candidates.all(), wait, console));
        }
        return CliException.EXIT_OK;
    }

    /** An adapter may hand our own request back. */
    private void onFrame(TracedFrame frame) {
        if (frame.fromHost()) {
            sentFrames.add(frame.hex());
            unsolicitedFrames.decrementAndGet();
        } else if (!frame.malformed() && !sentFrames.contains(frame.hex())) {
            receivedValidFrame = true;
            unsolicitedFrames.incrementAndGet();
        }
    }

    private String findUri(List<ProbeCandidates.Candidate> guesses, Duration wait, CliConsole console) {
        CliException unfit = null;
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
                // A component that knew of the last try would send its own probes first, for all of linkTimeout.
                try (CamelRuntime camel = new CamelRuntime();
                        OperationClient client = openClient(camel.resolve(candidate.uri()), wait)) {
                    if (i == 0) {
                        console.printErr("Trying " + candidate.uri());
                    }
                    return identify(candidate, client, console);
                } catch (ReaderUnavailableException e) {
                    if (receivedValidFrame && candidate.checksummed() && i == ATTEMPTS - 1) {
                        console.printErr(
                                "It sends frames of this protocol, but gave no valid answer: " + e.getMessage());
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
                    // This family has no such transport, or the address is wrong for all.
                    unfit = requireNonNullElse(unfit, e);
                }
            }
        }
        if (console.shutdown().isRequested()) {
            throw CliException.failed("Stopped before all was tried");
        }
        if (opened) {
            throw CliException.failed(
                    "No reader answers there. Check its power and cable, and that no other program uses it");
        }
        throw unfit != null && openErrorsByLink.isEmpty()
                ? unfit
                : CliException.failed(String.join(". ", openErrorsByLink.values()));
    }

    private static OperationClient openClient(RfidEndpoint endpoint, Duration wait) {
        endpoint.getConfiguration().setTimeout(wait);
        endpoint.getConfiguration().setLinkTimeout(Collections.max(List.of(wait, MIN_LINK_TIMEOUT)));
        return OperationClient.readOnly(endpoint);
    }

    /** The driver resumes a reader that a request has paused. */
    private static String identify(ProbeCandidates.Candidate candidate, OperationClient client, CliConsole console) {
        try {
            console.printErr("Found: " + Json.write(client.execute("info", Map.of())));
        } catch (RefusedException e) {
            console.printErr(e.getMessage());
        }
        try {
            String source = candidate.protocol().sourceFor(client.execute("getConfig", Map.of()));
            if (source.equals("database")) {
                console.printErr("It stores what it reads. With source=database, a route takes those reads out of it.");
            }
            if (source.equals("push")) {
                console.printErr("It pushes its reads, and goes on doing so.");
                return candidate.uriWith("source=push");
            }
        } catch (RfidException e) {
            console.printErr("Its mode is unknown: " + e.getMessage());
        }
        return candidate.uri();
    }

    private static void listDevices(CliConsole console) {
        List<List<String>> rows = new ArrayList<>();
        try {
            SerialLibrary.load();
            for (SerialPort port : SerialPort.getCommPorts()) {
                rows.add(List.of("serial", port.getSystemPortPath(), port.getPortDescription()));
            }
        } catch (LinkageError e) {
            console.printErr(
                    "Serial ports cannot be listed: " + e + ". Name a folder for its library in java.io.tmpdir");
        }
        try {
            UsbDevice.list().stream()
                    .filter(device -> !device.isKeyboard())
                    .map(device -> List.of("usb", device.address(), device.name()))
                    .distinct()
                    .forEach(rows::add);
        } catch (IOException e) {
            console.printErr("USB devices cannot be listed: " + e.getMessage());
        }
        ColumnFormatter.formatRows(rows).forEach(console::printOut);
        console.printErr(
                rows.isEmpty()
                        ? "There is no serial port and no USB device. For a reader on the network, give its address: rfid probe 192.168.1.20"
                        : "To find a reader's URI, give its address: rfid probe "
                                + rows.get(0).get(1));
    }
}
