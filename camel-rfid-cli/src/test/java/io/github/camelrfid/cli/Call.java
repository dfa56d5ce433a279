package io.github.camelrfid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.internal.text.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channel;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** One call of the command in this process, on a thread of its own. Closing it is a signal to stop. */
final class Call implements AutoCloseable {
    static final String SGTIN = "3034257BF7194E4000001A85";
    static final String OTHER = "E2002003031901440940B5B2ACDC2011";
    static final String PASSWORD = "5EC2E7AB";

    /** A terminal of this size for all streams, or with null none. */
    record Screen(Terminal.Size size) implements Terminal {
        static final Screen NONE = new Screen(null);

        @Override
        public boolean has(Channel channel) {
            return size != null;
        }

        @Override
        public boolean colours() {
            return true;
        }
    }

    private final ByteArrayOutputStream out;
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final Console console;
    private final FutureTask<Integer> status;

    Call(InputStream in, ByteArrayOutputStream out, OutputStream sink, Terminal terminal, String... args) {
        this.out = out;
        console = new Console(in, sink, err, terminal);
        status = new FutureTask<>(() -> new Rfid(console).execute(args));
        Thread thread = new Thread(status, "rfid");
        thread.setDaemon(true);
        thread.start();
    }

    static Call start(InputStream in, Terminal terminal, String... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        return new Call(in, out, out, terminal, args);
    }

    static Call start(String... args) {
        return start(InputStream.nullInputStream(), Screen.NONE, args);
    }

    /** To its end. */
    static Call run(String... args) {
        return feed(new byte[0], args);
    }

    static Call feed(byte[] in, String... args) {
        Call call = start(new ByteArrayInputStream(in), Screen.NONE, args);
        call.status();
        return call;
    }

    /** With a standard output that fails after so many lines. */
    static Call runUntilClosed(int lines, String reason, byte[] in, String... args) {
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
        Call call = new Call(new ByteArrayInputStream(in), out, sink, Screen.NONE, args);
        call.status();
        return call;
    }

    static void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(20))
                .until(condition);
    }

    /** JSON with single quotes, which needs no escapes in Java. */
    static String json(String text) {
        return text.replace('\'', '"');
    }

    static String epc(int n) {
        return "%024X".formatted(n);
    }

    /** Waits for the end. */
    int status() {
        try {
            return status.get(100, TimeUnit.SECONDS);
        } catch (InterruptedException | ExecutionException | TimeoutException e) {
            console.stop().request();
            throw new AssertionError(err(), e);
        }
    }

    boolean hasEnded() {
        return status.isDone();
    }

    String out() {
        return out.toString(UTF_8);
    }

    String err() {
        return err.toString(UTF_8);
    }

    /** The whole lines of standard output. */
    List<Map<String, Object>> values() {
        String text = out();
        return text.substring(0, text.lastIndexOf('\n') + 1)
                .lines()
                .map(Json::readObject)
                .toList();
    }

    /** One field of each line. */
    List<Object> each(String field) {
        return values().stream().map(value -> value.get(field)).toList();
    }

    @Override
    public void close() {
        console.stop().request();
        status();
    }
}
