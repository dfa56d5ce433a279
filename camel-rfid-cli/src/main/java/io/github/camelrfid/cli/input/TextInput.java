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

/** A file or standard input, as people save it: in any Unicode encoding, with any line ends. It is read as it comes. */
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

    /** A channel's stream would fail on a named pipe, where it cannot seek. */
    private static InputStream openStream(String file, CliConsole console) throws IOException {
        if (file.equals(STDIN)) {
            return console.in();
        }
        Path path = Path.of(file);
        path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
        if (Files.isDirectory(path)) {
            throw new IOException("it is a folder");
        }
        return new FileInputStream(file);
    }

    /** All of a file. One of more mebibytes gets an {@link IllegalArgumentException}. */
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

    /** Blanks, and what editors leave: byte order marks where files were joined, and the end mark of DOS. */
    public static boolean isBlank(int c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B' || c == 0x1A;
    }

    /** The next character without taking it. Every kind of line end is a line feed. */
    public int peek() {
        try {
            while (next == NOT_PEEKED) {
                int c = reader.read();
                if (c == 0) {
                    throw CliException.usageError(
                            "Cannot read " + name + ": line " + line + " is no text. Save it as plain text, in UTF-8");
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

    /** Up to the line's end, which is left. */
    public void skipLine() {
        while (!isAtLineEnd()) {
            read();
        }
    }

    /** Passes over blanks, empty lines, comments, and the fence around code from a document. Tells whether anything follows. */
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

    /** A block is passed over whole: a request in it has been switched off. */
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
        if (peek() != first) {
            return false;
        }
        try {
            reader.mark(1);
            boolean found = reader.read() == second;
            reader.reset();
            return found;
        } catch (IOException e) {
            throw CliException.fileError("read", name, e);
        }
    }

    /** Of the next character, from 1. */
    public long line() {
        return line;
    }

    /** Of the next character, from 0. */
    public long column() {
        return column;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
