package io.github.camelrfid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.Terminal;
import io.github.camelrfid.internal.text.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Runs the {@code rfid} command in this JVM, on its own thread, and captures its output. Closing it requests shutdown.
 */
public final class CliRun implements AutoCloseable {
    public static final String SGTIN = "3034257BF7194E4000001A85";
    public static final String NON_GS1_EPC = "E2002003031901440940B5B2ACDC2011";
    public static final String PASSWORD = "5EC2E7AB";

    /**
     * A fake terminal of the given size, attached to all standard streams. A null size simulates a run without a
     * terminal.
     */
    public record FakeTerminal(Terminal.Size size) implements Terminal {
        public static final FakeTerminal NONE = new FakeTerminal(null);

        @Override
        public boolean isAttachedTo(StandardStream channel) {
            return size != null;
        }

        @Override
        public boolean supportsColour() {
            return true;
        }
    }

    private final ByteArrayOutputStream out;
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final CliConsole console;
    private final FutureTask<Integer> status;

    CliRun(InputStream in, ByteArrayOutputStream out, OutputStream sink, Terminal terminal, String... args) {
        this.out = out;
        console = new CliConsole(in, sink, err, terminal);
        status = new FutureTask<>(() -> new Rfid(console).execute(args));
        Thread thread = new Thread(status, "rfid");
        thread.setDaemon(true);
        thread.start();
    }

    public static CliRun start(InputStream in, Terminal terminal, String... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        return new CliRun(in, out, out, terminal, args);
    }

    public static CliRun start(String... args) {
        return start(InputStream.nullInputStream(), FakeTerminal.NONE, args);
    }

    /** Runs the command and waits until it ends. */
    public static CliRun run(String... args) {
        return runWithInput(new byte[0], args);
    }

    public static CliRun runWithInput(byte[] in, String... args) {
        CliRun run = start(new ByteArrayInputStream(in), FakeTerminal.NONE, args);
        run.status();
        return run;
    }

    /**
     * Runs the command as if its output were piped into a program that exits early. After {@code lines} writes,
     * standard output throws an {@code IOException} with the message {@code reason}.
     */
    public static CliRun runUntilClosed(int lines, String reason, byte[] in, String... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        OutputStream sink = new FilterOutputStream(out) {
            private int left = lines;

            @Override
            public void write(byte[] bytes) throws IOException {
                if (left-- <= 0) {
                    throw new IOException(reason);
                }
                super.write(bytes, 0, bytes.length);
            }

            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                write(Arrays.copyOfRange(bytes, from, from + length));
            }
        };
        CliRun run = new CliRun(new ByteArrayInputStream(in), out, sink, FakeTerminal.NONE, args);
        run.status();
        return run;
    }

    public static void awaitUntil(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(20))
                .until(condition);
    }

    /** Replaces single quotes with double quotes, so that tests can write JSON without escapes. */
    public static String json(String text) {
        return text.replace('\'', '"');
    }

    public static String epc(int n) {
        return "%024X".formatted(n);
    }

    /** Waits until the command ends, and returns its exit status. */
    public int status() {
        try {
            return status.get(100, TimeUnit.SECONDS);
        } catch (InterruptedException | ExecutionException | TimeoutException e) {
            console.shutdown().request();
            throw new AssertionError(err(), e);
        }
    }

    public boolean hasEnded() {
        return status.isDone();
    }

    public String out() {
        return out.toString(UTF_8);
    }

    public String err() {
        return err.toString(UTF_8);
    }

    /** Parses each complete line of standard output as JSON. */
    public List<Map<String, Object>> jsonLines() {
        String text = out();
        return text.substring(0, text.lastIndexOf('\n') + 1)
                .lines()
                .map(Json::readObject)
                .toList();
    }

    /** Returns the value of one field from each line of JSON output. */
    public List<Object> fieldValues(String field) {
        return jsonLines().stream().map(value -> value.get(field)).toList();
    }

    @Override
    public void close() {
        console.shutdown().request();
        status();
    }
}
