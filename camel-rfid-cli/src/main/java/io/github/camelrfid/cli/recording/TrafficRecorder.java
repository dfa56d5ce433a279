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

/**
 * Writes one reader's traffic to a file that the simulator can replay. Each line is written immediately, without
 * buffering.
 */
public final class TrafficRecorder implements Consumer<TracedFrame>, AutoCloseable {
    /**
     * The size at which recording stops. It is the largest file that the simulator replays, minus 200 bytes for the
     * comment that ends the recording.
     */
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

    TrafficRecorder(Path file, String command, RfidEndpoint endpoint, long maxBytes) {
        this.file = file;
        this.maxBytes = maxBytes;
        try {
            out = Files.newOutputStream(file);
        } catch (IOException e) {
            throw CliException.fileError("write", file, e);
        }
        write("# camel-rfid recording 1 " + endpoint.getProtocol());
        write(RecordingHeader.of(command, endpoint).toComment());
        write(
                "# Columns: seconds, direction (> to the reader, < from it), bytes. ** masks a byte of a password or key.");
    }

    /**
     * Starts recording a reader's frames to {@code file}. The frames are taken from the log's frame trace. Returns null
     * if {@code file} is null.
     */
    public static @Nullable TrafficRecorder start(
            @Nullable Path file, String command, RfidEndpoint endpoint, CliLog log) {
        if (file == null) {
            return null;
        }
        TrafficRecorder recorder = new TrafficRecorder(file, command, endpoint, MAX_BYTES);
        log.addFrameListener(recorder);
        return recorder;
    }

    /** Records a frame. If several readers connect to the host, only the first is recorded. */
    @Override
    public synchronized void accept(TracedFrame frame) {
        link = requireNonNullElse(link, frame.link());
        if (ended || !frame.link().equals(link)) {
            return;
        }
        String line = BigDecimal.valueOf(TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start), 3)
                + (frame.fromHost() ? " > " : " < ")
                + frame.hex()
                + (frame.malformed() ? " # not a valid frame" : "");
        if (size + line.length() < maxBytes) {
            write(line);
        } else {
            write("# The recording is full, and ends here.");
            ended = true;
            LOG.warn("Stopped recording to {}, because the file has reached its size limit", file);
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
            throw CliException.failed("Cannot write the recording " + file + ": " + failure.getMessage());
        }
    }
}
