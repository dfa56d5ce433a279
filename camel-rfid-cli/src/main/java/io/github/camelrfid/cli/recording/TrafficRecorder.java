package io.github.camelrfid.cli.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.log.CliLog;
import io.github.camelrfid.cli.log.TracedFrame;
import io.github.camelrfid.component.RfidEndpoint;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one reader's traffic in the form that the simulator replays. Each line is in the file at once. */
public final class TrafficRecorder implements Consumer<TracedFrame>, AutoCloseable {
    /** What the simulator reads at most, less room for the closing remark. */
    static final long MAX_BYTES = (16 << 20) - 200;

    private static final Logger LOG = LoggerFactory.getLogger(TrafficRecorder.class);

    private final Path file;
    private final OutputStream out;
    private final long maxBytes;
    private final long start = System.nanoTime();
    private @Nullable String link;
    private long size;
    private boolean ended;
    private @Nullable IOException failure;

    public TrafficRecorder(Path file, String command, RfidEndpoint endpoint, long maxBytes) {
        this.file = file;
        this.maxBytes = maxBytes;
        try {
            out = Files.newOutputStream(file);
        } catch (IOException e) {
            throw CliException.fileError("write", file, e);
        }
        write("# camel-rfid recording 1 " + endpoint.getProtocol());
        write(RecordingHeader.of(command, endpoint).toComment());
        write("# Seconds, > to the reader or < from it, and the bytes. ** hides a byte of a password or key.");
    }

    /** Listens to the log until it is closed. Without a file there is nothing to close. */
    public static @Nullable TrafficRecorder start(
            @Nullable Path file, String command, RfidEndpoint endpoint, CliLog log) {
        if (file == null) {
            return null;
        }
        TrafficRecorder recorder = new TrafficRecorder(file, command, endpoint, MAX_BYTES);
        log.addFrameListener(recorder);
        return recorder;
    }

    /** Of several readers that dial in, it follows the first. */
    @Override
    public synchronized void accept(TracedFrame frame) {
        link = requireNonNullElse(link, frame.link());
        if (ended || !frame.link().equals(link)) {
            return;
        }
        String line = BigDecimal.valueOf(TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start), 3)
                + (frame.fromHost() ? " > " : " < ")
                + frame.hex()
                + (frame.malformed() ? " # no good frame" : "");
        if (size + line.length() < maxBytes) {
            write(line);
        } else {
            write("# The recording is full, and ends here.");
            ended = true;
            LOG.warn("The recording {} is full, and ends here", file);
        }
    }

    private void write(String line) {
        try {
            byte[] bytes = (line + "\n").getBytes(UTF_8);
            out.write(bytes);
            size += bytes.length;
        } catch (IOException e) {
            ended = true;
            failure = e;
        }
    }

    @Override
    public synchronized void close() throws IOException {
        ended = true;
        out.close();
        if (failure != null) {
            throw CliException.failed("The recording " + file + " broke off: " + failure.getMessage());
        }
    }
}
