package io.github.camelrfid.cli.command.simulate;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.cli.recording.RecordingHeader;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.TextUtils;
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

/** The {@code simulate} command: serves a simulated reader, or replays a recording of a real reader. */
@Command(
        name = "simulate",
        header = "Run a simulated reader that any client can connect to.",
        description = "Serves a simulated reader with a few tags on 127.0.0.1, and prints its URI.",
        footer = {
            "  rfid simulate mm --port 49152",
            "  rfid simulate llrp --port 5084",
            "  rfid simulate soh --serial --tag 3034257BF7194E4000001A99",
            "  rfid simulate --replay dock.txt"
        })
public final class SimulateCommand implements Subcommand {
    private static final int MAX_PORT = 65_535;
    private static final int ISO15693_UID_BYTES = 8;
    private static final int MAX_HEADER_CHARS = 4096;

    @Parameters(arity = "0..1", paramLabel = "PROTOCOL", description = "One of ${COMPLETION-CANDIDATES}.")
    @Nullable
    RfidProtocol protocol;

    @Option(names = "--port", paramLabel = "PORT", description = "The TCP port. Default: any free port.")
    int port;

    @Option(names = "--serial", description = "Serve on a pseudo-terminal instead of TCP (Linux only).")
    boolean serial;

    @Option(
            names = "--tag",
            paramLabel = "HEX",
            description = "Replace the default tags with this EPC or UID. Can be repeated.")
    List<String> tags = new ArrayList<>();

    @Option(
            names = "--continuous",
            description = "Read continuously without being polled, for source=push or source=database.")
    boolean continuous;

    @Option(names = "--replay", paramLabel = "FILE", description = "Replay a file that was written by --record.")
    @Nullable
    Path recording;

    @Option(names = "--seconds", paramLabel = "S", description = "Stop after S seconds.")
    @Nullable
    Duration seconds;

    @Override
    public int run(CliConsole console) throws InterruptedException {
        if (port < 0 || port > MAX_PORT || (serial && port != 0)) {
            throw CliException.usageError(
                    serial ? "Choose --serial or --port" : "--port must be from 1 to " + MAX_PORT);
        }
        try (ShutdownSignal.Guard guard = console.shutdown().guard()) {
            SimulatedDevice device = recording == null ? createReader() : loadReplay(recording);
            RfidProtocol served = RfidProtocol.of(device.protocol());
            if (serial) {
                if (!served.transports().contains("serial")) {
                    throw CliException.usageError("Readers of the protocol " + served + " have no serial port");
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
                console.printErr(replay.unplayedLines().size() + " lines of the recording were not played, and "
                        + replay.unansweredRequests().size() + " requests were not found in it.");
            }
        }
        return ExitStatus.OK;
    }

    private void serve(RfidProtocol served, String address, CliConsole console) throws InterruptedException {
        String source = served.sources().contains("push") ? "?source=push" : "?source=database";
        RecordingHeader call = RecordingHeader.parse(recording == null ? "" : readHeader(recording, console));
        String uri = address + (continuous ? source : call.options());
        console.printOut(uri);
        console.printErr("Try: rfid " + call.command() + " '" + uri + "'. Press Ctrl-C to stop.");
        console.shutdown().await(seconds);
    }

    private static String readHeader(Path recording, CliConsole console) {
        StringBuilder head = new StringBuilder();
        try (TextInput input = TextInput.open(recording.toString(), console)) {
            while (head.length() < MAX_HEADER_CHARS && input.peek() != TextInput.END) {
                head.append((char) input.read());
            }
        } catch (IOException e) {
            throw CliException.fileError("read", recording, e);
        }
        return head.toString();
    }

    private SimulatedReader createReader() {
        if (protocol == null) {
            throw CliException.usageError(
                    "Name a protocol, one of " + List.of(RfidProtocol.values()) + ", or a recording with --replay");
        }
        SimulatedReader reader = Simulator.reader(protocol.name(), "served");
        if (!tags.isEmpty()) {
            boolean uhf = reader.tags().stream().anyMatch(Gen2Tag.class::isInstance);
            reader.clear().add(tags.stream().map(text -> createTag(text, uhf)).toArray(SimulatedTag[]::new));
        }
        // The flag --continuous is ignored for LLRP, because there the client tells the reader when to read.
        return reader.readContinuously(continuous && protocol != RfidProtocol.llrp);
    }

    private static SimulatedTag createTag(String text, boolean uhf) {
        try {
            byte[] id = Hex.parse(text);
            if (uhf) {
                return Gen2Tag.of(Hex.format(id));
            }
            return id.length == ISO15693_UID_BYTES
                    ? Iso15693Tag.icode(Hex.format(id))
                    : MifareClassic.of1k(Hex.format(id));
        } catch (IllegalArgumentException e) {
            throw CliException.usageError("--tag cannot be " + TextUtils.quoted(text) + ": " + e.getMessage(), e);
        }
    }

    private Replay loadReplay(Path file) {
        if (continuous || !tags.isEmpty()) {
            throw CliException.usageError("--tag and --continuous cannot be combined with --replay");
        }
        try {
            Replay replay = Replay.of(file).realTime(true);
            if (protocol != null && !protocol.name().equals(replay.protocol())) {
                throw CliException.usageError(
                        file + " is a recording of the protocol " + replay.protocol() + ", not " + protocol);
            }
            return replay;
        } catch (IllegalArgumentException | UncheckedIOException e) {
            throw CliException.usageError(ErrorMessages.explain(e), e);
        }
    }
}
