package io.github.camelrfid.cli.input;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Reads a file or standard input character by character, in any Unicode encoding and with any line endings. The input
 * is streamed, so a pipe can be processed while it is still being written.
 */
public final class TextInput implements AutoCloseable {
    public static final int END = -1;
    public static final String STDIN = "-";

    private static final int NOT_PEEKED = -2;
    private static final int CHARSET_DETECTION_BYTES = 4;

    private final String name;
    private final Reader reader;
    private int next = NOT_PEEKED;
    private boolean afterCarriageReturn;
    private long line = 1;
    private long column;

    private TextInput(String name, Reader reader) {
        this.name = name;
        this.reader = reader;
    }

    public static TextInput of(String text) {
        return new TextInput("the argument", new StringReader(text));
    }

    public static TextInput open(String file, CliConsole console) {
        String name = file.equals(STDIN) ? "standard input" : file;
        try {
            PushbackInputStream bytes = new PushbackInputStream(openStream(file, console), CHARSET_DETECTION_BYTES);
            byte[] head = bytes.readNBytes(CHARSET_DETECTION_BYTES);
            bytes.unread(head);
            return new TextInput(name, new BufferedReader(new InputStreamReader(bytes, TextUtils.detectCharset(head))));
        } catch (IOException e) {
            throw CliException.fileError("read", name, e);
        }
    }

    /**
     * Uses {@code FileInputStream}, because the stream from {@code Files.newInputStream} tries to seek and fails on a
     * named pipe.
     */
    private static InputStream openStream(String file, CliConsole console) throws IOException {
        if (file.equals(STDIN)) {
            return console.in();
        }
        Path path = Path.of(file);
        path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
        if (Files.isDirectory(path)) {
            throw new IOException("it is a directory");
        }
        return new FileInputStream(file);
    }

    /** Rejects an argument that names an existing file where data is expected, because the user probably forgot --file. */
    public static void rejectFileName(String argument) {
        if (argument.matches("[^{./]*+[./].*") && new File(argument).isFile()) {
            throw CliException.usageError(TextUtils.quoted(argument) + " is a file. Put --file before it");
        }
    }

    /**
     * Reads a whole file.
     *
     * @throws IllegalArgumentException if the file is larger than {@code maxMebibytes}
     */
    public static byte[] readBytes(String file, int maxMebibytes, CliConsole console) {
        try (InputStream in = openStream(file, console)) {
            byte[] bytes =
                    new File(file).length() > maxMebibytes << 20 ? null : in.readNBytes((maxMebibytes << 20) + 1);
            if (bytes == null || bytes.length > maxMebibytes << 20) {
                throw new IllegalArgumentException("it is larger than the limit of " + maxMebibytes + " MiB");
            }
            return bytes;
        } catch (IOException e) {
            throw CliException.fileError("read", file, e);
        }
    }

    /**
     * Matches white space and invisible leftovers: byte order marks in concatenated files, zero-width spaces, and the
     * DOS end-of-file character.
     */
    public static boolean isBlank(int c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B' || c == 0x1A;
    }

    /**
     * Returns the next character without consuming it, or {@link #END}. Every kind of line ending is returned as a line
     * feed.
     */
    public int peek() {
        try {
            while (next == NOT_PEEKED) {
                int c = reader.read();
                if (c == 0) {
                    throw CliException.usageError("Cannot read " + name + ": line " + line
                            + " contains binary data. Save the file as plain text in UTF-8");
                }
                if (c != '\n' || !afterCarriageReturn) {
                    next = c == '\r' ? '\n' : c;
                }
                afterCarriageReturn = c == '\r';
            }
            return next;
        } catch (IOException e) {
            throw CliException.fileError("read", name, e);
        }
    }

    public int read() {
        int c = peek();
        if (c != END) {
            next = NOT_PEEKED;
            line += c == '\n' ? 1 : 0;
            column = c == '\n' || (c == '\uFEFF' && column == 0) ? 0 : column + 1;
        }
        return c;
    }

    public boolean isAtLineEnd() {
        return peek() == '\n' || peek() == END;
    }

    /** Skips to the end of the line, without consuming the line ending. */
    public void skipLine() {
        while (!isAtLineEnd()) {
            read();
        }
    }

    /** Reads the rest of the line and consumes the line ending. A line of more than {@code maxChars} is an error. */
    public String readLine(int maxChars) {
        StringBuilder text = new StringBuilder();
        while (!isAtLineEnd()) {
            if (text.length() == maxChars) {
                throw errorAt(line, "The line has more than " + maxChars + " characters");
            }
            text.append((char) read());
        }
        read();
        return text.toString();
    }

    /**
     * Returns up to {@code maxChars} characters of the current line from the current position, without consuming them.
     */
    public String peekLine(int maxChars) {
        StringBuilder text = new StringBuilder();
        try {
            int c = peek();
            reader.mark(maxChars);
            for (; c != END && c != '\n' && c != '\r' && text.length() < maxChars; c = reader.read()) {
                text.append((char) c);
            }
            reader.reset();
            return text.toString();
        } catch (IOException e) {
            throw CliException.fileError("read", name, e);
        }
    }

    /** Returns the error for a line that cannot be used. {@code problem} is one or more sentences. */
    public CliException errorAt(long lineNumber, String problem) {
        return CliException.usageError("Cannot read " + name + ", line " + lineNumber + ": " + problem);
    }

    /** Returns the name by which messages refer to this input. */
    public String name() {
        return name;
    }

    /** Skips blanks, empty lines, comments and Markdown code fences. Returns false at the end of the input. */
    public boolean skipToContent() {
        while (true) {
            if (isBlank(peek())) {
                read();
            } else if (isAtComment() || isAt('`', '`')) {
                skipComment();
            } else {
                return peek() != END;
            }
        }
    }

    public boolean isAtComment() {
        return peek() == '#' || isAt('/', '/') || isAt('/', '*');
    }

    /** Skips a line comment or a whole block comment, including any JSON requests that the user has commented out. */
    private void skipComment() {
        if (!isAt('/', '*')) {
            skipLine();
            return;
        }
        read();
        do {
            read();
        } while (peek() != END && !isAt('*', '/'));
        read();
        read();
    }

    private boolean isAt(char first, char second) {
        return peek() == first && peekLine(2).equals("" + first + second);
    }

    /** Returns the line number of the next character, starting at 1. */
    public long line() {
        return line;
    }

    /** Returns the column of the next character, starting at 0. */
    public long column() {
        return column;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
