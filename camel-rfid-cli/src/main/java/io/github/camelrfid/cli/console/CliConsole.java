package io.github.camelrfid.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.cli.log.CliLog;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;

/**
 * A command's standard streams, terminal, log and shutdown signal. Output is written in UTF-8 and flushed immediately.
 * The {@code print} methods escape control characters, so that text from a reader or tag cannot control the terminal.
 */
public final class CliConsole {
    /** Thrown when standard output can no longer be written. */
    public static final class OutputClosedException extends UncheckedIOException {
        private static final long serialVersionUID = 1L;

        private OutputClosedException(IOException cause) {
            super(cause);
        }

        /**
         * Reports that standard output was closed, and returns the exit status. A pipe that its reader has closed, as
         * {@code head} does, counts as success. A full disk counts as a failure.
         */
        public int report(CliConsole console) {
            String reason = ErrorMessages.explain(this);
            if (reason.toLowerCase(Locale.ROOT).contains("pipe")) {
                return ExitStatus.OK;
            }
            console.printErr("rfid: Cannot write to standard output: " + reason);
            return ExitStatus.FAILED;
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

    /**
     * Returns the console of this process. It writes to the file descriptors directly, because {@code System.out}
     * ignores write errors and an unwritten event would then count as delivered.
     */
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

    /** Prints a line to standard output. Control characters become JSON escapes, so a line of JSON stays valid. */
    public void printOut(String line) {
        writeOut(TextUtils.printable(line) + "\n");
    }

    /** Writes text to standard output without escaping control characters. */
    public void writeOut(String text) {
        try {
            write(out, text);
        } catch (IOException e) {
            throw new OutputClosedException(e);
        }
    }

    /** Prints a line to standard error, with control characters escaped. */
    public void printErr(String line) {
        writeErr(TextUtils.printable(line) + "\n");
    }

    /** Writes text to standard error without escaping control characters. */
    public void writeErr(String text) {
        try {
            write(err, text);
        } catch (IOException e) {
            // A failure to write to standard error cannot be reported anywhere.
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
