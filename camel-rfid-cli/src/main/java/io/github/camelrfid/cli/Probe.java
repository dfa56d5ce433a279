package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import com.fazecast.jSerialComm.SerialPort;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.link.SerialLibrary;
import io.github.camelrfid.internal.link.UsbDevice;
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
final class Probe implements Subcommand {
    /** The first request may only end what an earlier guess has left in the reader's buffer. */
    private static final int TRIES = 2;

    private static final Duration SERIAL_TIMEOUT = Duration.ofMillis(400);
    private static final Duration OTHER_TIMEOUT = Duration.ofSeconds(1);
    private static final Duration LEAST_LINK_TIMEOUT = Duration.ofSeconds(3);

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

    private final Set<String> sent = ConcurrentHashMap.newKeySet();
    private final Map<String, String> closedLinks = new LinkedHashMap<>();
    private final AtomicInteger unasked = new AtomicInteger();
    private volatile boolean heard;

    /** Wrong guesses are no news. */
    @Override
    public Level logLevel() {
        return Level.ERROR;
    }

    @Override
    public int run(Console console) {
        if (address == null) {
            list(console);
            return Failure.NONE;
        }
        Guesses guesses = new Guesses(address);
        console.log().tapFrames(this::notice);
        try (Stop.Hold hold = console.stop().hold()) {
            Duration wait = requireNonNullElse(timeout, guesses.isSerial() ? SERIAL_TIMEOUT : OTHER_TIMEOUT);
            console.data(find(guesses.all(), wait, console));
        }
        return Failure.NONE;
    }

    /** An adapter may hand our own request back. */
    private void notice(Traffic traffic) {
        if (traffic.fromHost()) {
            sent.add(traffic.hex());
            unasked.decrementAndGet();
        } else if (!traffic.noise() && !sent.contains(traffic.hex())) {
            heard = true;
            unasked.incrementAndGet();
        }
    }

    private String find(List<Guesses.Guess> guesses, Duration wait, Console console) {
        Failure unfit = null;
        boolean opened = false;
        for (Guesses.Guess guess : guesses) {
            sent.clear();
            unasked.set(0);
            heard = false;
            for (int i = 0;
                    i < TRIES
                            && !closedLinks.containsKey(guess.link())
                            && !console.stop().isRequested();
                    i++) {
                // A component that knew of the last try would send its own probes first, for all of linkTimeout.
                try (Endpoints endpoints = new Endpoints();
                        Sender sender = sender(endpoints.resolve(guess.uri()), wait)) {
                    if (i == 0) {
                        console.say("Trying " + guess.uri());
                    }
                    return identify(guess, sender, console);
                } catch (ReaderUnavailableException e) {
                    if (heard && guess.checksummed() && i == TRIES - 1) {
                        console.say("It sends frames of this protocol, but gave no valid answer: " + e.getMessage());
                        return unasked.get() > 0 && guess.protocol().sources().contains("push")
                                ? guess.with("source=push")
                                : guess.uri();
                    }
                    opened |= !sent.isEmpty();
                    if (sent.isEmpty()) {
                        closedLinks.put(guess.link(), e.getMessage());
                    }
                } catch (Failure e) {
                    // This family has no such transport, or the address is wrong for all.
                    unfit = requireNonNullElse(unfit, e);
                }
            }
        }
        if (console.stop().isRequested()) {
            throw Failure.failed("Stopped before all was tried");
        }
        if (opened) {
            throw Failure.failed(
                    "No reader answers there. Check its power and cable, and that no other program uses it");
        }
        throw unfit != null && closedLinks.isEmpty() ? unfit : Failure.failed(String.join(". ", closedLinks.values()));
    }

    private static Sender sender(RfidEndpoint endpoint, Duration wait) {
        endpoint.getConfiguration().setTimeout(wait);
        endpoint.getConfiguration().setLinkTimeout(Collections.max(List.of(wait, LEAST_LINK_TIMEOUT)));
        return Sender.harmless(endpoint);
    }

    /** The driver resumes a reader that a request has paused. */
    private static String identify(Guesses.Guess guess, Sender sender, Console console) {
        try {
            console.say("Found: " + Json.write(sender.ask("info", Map.of())));
        } catch (RefusedException e) {
            console.say(e.getMessage());
        }
        try {
            String source = guess.protocol().sourceFor(sender.ask("getConfig", Map.of()));
            if (source.equals("database")) {
                console.say("It stores what it reads. With source=database, a route takes those reads out of it.");
            }
            if (source.equals("push")) {
                console.say("It pushes its reads, and goes on doing so.");
                return guess.with("source=push");
            }
        } catch (RfidException e) {
            console.say("Its mode is unknown: " + e.getMessage());
        }
        return guess.uri();
    }

    private static void list(Console console) {
        List<List<String>> rows = new ArrayList<>();
        try {
            SerialLibrary.load();
            for (SerialPort port : SerialPort.getCommPorts()) {
                rows.add(List.of("serial", port.getSystemPortPath(), port.getPortDescription()));
            }
        } catch (LinkageError e) {
            console.say("Serial ports cannot be listed: " + e + ". Name a folder for its library in java.io.tmpdir");
        }
        try {
            UsbDevice.list().stream()
                    .filter(device -> !device.isKeyboard())
                    .map(device -> List.of("usb", device.address(), device.name()))
                    .distinct()
                    .forEach(rows::add);
        } catch (IOException e) {
            console.say("USB devices cannot be listed: " + e.getMessage());
        }
        Columns.lines(rows).forEach(console::data);
        console.say(
                rows.isEmpty()
                        ? "There is no serial port and no USB device. For a reader on the network, give its address: rfid probe 192.168.1.20"
                        : "To find a reader's URI, give its address: rfid probe "
                                + rows.get(0).get(1));
    }
}
