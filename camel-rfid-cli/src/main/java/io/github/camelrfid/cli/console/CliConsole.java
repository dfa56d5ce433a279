package io.github.camelrfid.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.log.CliLog;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;

/** What a command has of the outside. All is written in UTF-8 and at once, and others' text cannot drive a terminal. */
public final class CliConsole {
    /** Standard output takes no more. */
    public static final class OutputClosedException extends UncheckedIOException {
        private static final long serialVersionUID = 1L;

        private OutputClosedException(IOException cause) {
            super(cause);
        }

        /** A reader that has seen enough, such as {@code head}, is no failure. A full disk is. */
        public int report(CliConsole console) {
            String reason = CliException.explain(this);
            if (reason.toLowerCase(Locale.ROOT).contains("pipe")) {
                return CliException.EXIT_OK;
            }
            console.printErr("rfid: Cannot write to standard output: " + reason);
            return CliException.EXIT_FAILED;
        }
    }

    private final InputStream in;
    private final OutputStream out;
    private final OutputStream err;
    private final Terminal terminal;
    private final ShutdownSignal shutdown = new ShutdownSignal();
    private final CliLog log = new CliLog(this::printErr);

    public CliConsole(InputStream in, OutputStream out, OutputStream err, Terminal terminal) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.terminal = terminal;
    }

    /** {@code System.out} would swallow a failure to write, and an event would count as delivered. */
    public static CliConsole ofProcess() {
        System.setOut(System.err);
        return new CliConsole(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                new ProcessTerminal());
    }

    public InputStream in() {
        return in;
    }

    public Terminal terminal() {
        return terminal;
    }

    public ShutdownSignal shutdown() {
        return shutdown;
    }

    public CliLog log() {
        return log;
    }

    /** A line on standard output. JSON stays JSON, as the escapes are its own. */
    public void printOut(String line) {
        writeOut(TextUtils.printable(line) + "\n");
    }

    /** Text on standard output as it is, control characters and all. */
    public void writeOut(String text) {
        try {
            write(out, text);
        } catch (IOException e) {
            throw new OutputClosedException(e);
        }
    }

    /** A line on standard error. */
    public void printErr(String line) {
        writeErr(TextUtils.printable(line) + "\n");
    }

    /** Text on standard error as it is. */
    public void writeErr(String text) {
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
