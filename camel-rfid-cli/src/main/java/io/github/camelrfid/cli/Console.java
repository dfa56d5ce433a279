package io.github.camelrfid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.internal.text.Texts;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;

/** What a command has of the outside. All is written in UTF-8 and at once, and others' text cannot drive a terminal. */
final class Console {
    /** Standard output takes no more. */
    static final class Closed extends UncheckedIOException {
        private static final long serialVersionUID = 1L;

        private Closed(IOException cause) {
            super(cause);
        }

        /** A reader that has seen enough, such as {@code head}, is no failure. A full disk is. */
        int status(Console console) {
            String reason = Failure.explain(this);
            if (reason.toLowerCase(Locale.ROOT).contains("pipe")) {
                return Failure.NONE;
            }
            console.say("rfid: Cannot write to standard output: " + reason);
            return Failure.FAILED;
        }
    }

    private final InputStream in;
    private final OutputStream out;
    private final OutputStream err;
    private final Terminal terminal;
    private final Stop stop = new Stop();
    private final Log log = new Log(this::say);

    Console(InputStream in, OutputStream out, OutputStream err, Terminal terminal) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.terminal = terminal;
    }

    /** {@code System.out} would swallow a failure to write, and an event would count as delivered. */
    static Console ofProcess() {
        System.setOut(System.err);
        return new Console(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                new ProcessTerminal());
    }

    InputStream in() {
        return in;
    }

    Terminal terminal() {
        return terminal;
    }

    Stop stop() {
        return stop;
    }

    Log log() {
        return log;
    }

    /** A line on standard output. JSON stays JSON, as the escapes are its own. */
    void data(String line) {
        draw(Texts.printable(line) + "\n");
    }

    /** Text on standard output as it is, control characters and all. */
    void draw(String text) {
        try {
            write(out, text);
        } catch (IOException e) {
            throw new Closed(e);
        }
    }

    /** A line on standard error. */
    void say(String line) {
        drawAside(Texts.printable(line) + "\n");
    }

    /** Text on standard error as it is. */
    void drawAside(String text) {
        try {
            write(err, text);
        } catch (IOException e) {
            // There is nowhere left to tell of it.
        }
    }

    private static void write(OutputStream stream, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        synchronized (stream) {
            stream.write(bytes);
            stream.flush();
        }
    }
}
