package io.github.camelrfid.cli;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.PseudoTerminal;
import io.github.camelrfid.simulator.Replay;
import io.github.camelrfid.simulator.SimulatedDevice;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Serves a simulated reader, or a recording of a real one. */
@Command(
        name = "simulate",
        header = "Be a reader, for any client.",
        description = "Serves a simulated reader with a few tags on 127.0.0.1, and prints its URI.",
        footer = {
            "  rfid simulate mm --port 49152",
            "  rfid simulate soh --serial --tag 3034257BF7194E4000001A99",
            "  rfid simulate --replay dock.txt"
        })
final class Simulate implements Subcommand {
    private static final int HIGHEST_PORT = 65_535;
    private static final int LABEL_UID_BYTES = 8;
    private static final int HEAD_CHARS = 4096;

    @Parameters(arity = "0..1", paramLabel = "PROTOCOL", description = "One of ${COMPLETION-CANDIDATES}.")
    @Nullable
    RfidProtocol protocol;

    @Option(names = "--port", paramLabel = "PORT", description = "By default the system chooses one.")
    int port;

    @Option(names = "--serial", description = "Appear as a serial port instead (Linux).")
    boolean serial;

    @Option(
            names = "--tag",
            paramLabel = "HEX",
            description = "Have this EPC or UID in the field instead. Repeat it for more.")
    List<String> tags = new ArrayList<>();

    @Option(
            names = "--continuous",
            description = "Read unasked, for source=push, or where the reader stores its reads for source=database.")
    boolean continuous;

    @Option(names = "--replay", paramLabel = "FILE", description = "Play back what --record has kept.")
    @Nullable
    Path recording;

    @Option(names = "--seconds", paramLabel = "S", description = "End after S seconds.")
    @Nullable
    Duration seconds;

    @Override
    public int run(Console console) throws InterruptedException {
        if (port < 0 || port > HIGHEST_PORT || (serial && port != 0)) {
            throw Failure.wrongCall(serial ? "Choose --serial or --port" : "--port must be from 1 to " + HIGHEST_PORT);
        }
        try (Stop.Hold hold = console.stop().hold()) {
            SimulatedDevice device = recording == null ? reader() : replay(recording);
            RfidProtocol served = RfidProtocol.of(device.protocol());
            if (serial) {
                if (!served.transports().contains("serial")) {
                    throw Failure.wrongCall("A reader of the protocol " + served + " has no serial port");
                }
                try (PseudoTerminal terminal = device.openPty()) {
                    serve(served, terminal.uri(), console);
                }
            } else {
                try (TcpServer server = device.serveTcp(port)) {
                    serve(served, server.uri(), console);
                }
            }
            if (device instanceof Replay replay) {
                console.say(replay.unplayedLines().size() + " lines of the recording were not played, and "
                        + replay.unansweredRequests().size() + " requests were not in it.");
            }
        }
        return Failure.NONE;
    }

    private void serve(RfidProtocol served, String address, Console console) throws InterruptedException {
        String source = served.sources().contains("push") ? "?source=push" : "?source=database";
        RecordedCall call = RecordedCall.in(recording == null ? "" : headOf(recording, console));
        String uri = address + (continuous ? source : call.options());
        console.data(uri);
        console.say("Try: rfid " + call.command() + " '" + uri + "'. Ctrl-C ends this reader.");
        console.stop().await(seconds);
    }

    private static String headOf(Path recording, Console console) {
        StringBuilder head = new StringBuilder();
        try (Input input = Input.open(recording.toString(), console)) {
            while (head.length() < HEAD_CHARS && input.peek() != Input.END) {
                head.append((char) input.take());
            }
        } catch (IOException e) {
            throw Failure.ofFile("read", recording, e);
        }
        return head.toString();
    }

    private SimulatedReader reader() {
        if (protocol == null) {
            throw Failure.wrongCall(
                    "Name a protocol, one of " + List.of(RfidProtocol.values()) + ", or a recording with --replay");
        }
        SimulatedReader reader = Simulator.reader(protocol.name(), "served");
        if (!tags.isEmpty()) {
            boolean uhf = reader.tags().stream().anyMatch(Gen2Tag.class::isInstance);
            reader.clear().add(tags.stream().map(text -> tag(text, uhf)).toArray(SimulatedTag[]::new));
        }
        return reader.readContinuously(continuous);
    }

    private static SimulatedTag tag(String text, boolean uhf) {
        try {
            byte[] id = Hex.parse(text);
            if (uhf) {
                return Gen2Tag.of(Hex.format(id));
            }
            return id.length == LABEL_UID_BYTES
                    ? Iso15693Tag.icode(Hex.format(id))
                    : MifareClassic.of1k(Hex.format(id));
        } catch (IllegalArgumentException e) {
            throw Failure.wrongCall("--tag cannot be " + Texts.quoted(text) + ": " + e.getMessage(), e);
        }
    }

    private Replay replay(Path file) {
        if (continuous || !tags.isEmpty()) {
            throw Failure.wrongCall("--tag and --continuous do not go with --replay");
        }
        try {
            Replay replay = Replay.of(file).realTime(true);
            if (protocol != null && !protocol.name().equals(replay.protocol())) {
                throw Failure.wrongCall(
                        file + " is a recording of the protocol " + replay.protocol() + ", not " + protocol);
            }
            return replay;
        } catch (IllegalArgumentException | UncheckedIOException e) {
            throw Failure.wrongCall(Failure.explain(e), e);
        }
    }
}
