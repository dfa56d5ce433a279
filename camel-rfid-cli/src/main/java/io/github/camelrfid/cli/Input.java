package io.github.camelrfid.cli;

import io.github.camelrfid.internal.text.Texts;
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
final class Input implements AutoCloseable {
    static final int END = -1;
    static final String STANDARD = "-";

    private static final int NOTHING = -2;
    private static final int TELLING_BYTES = 4;

    private final String name;
    private final Reader reader;
    private int next = NOTHING;
    private boolean afterCarriageReturn;
    private long line = 1;
    private long column;

    private Input(String name, Reader reader) {
        this.name = name;
        this.reader = reader;
    }

    static Input of(String text) {
        return new Input("the argument", new StringReader(text));
    }

    static Input open(String file, Console console) {
        String name = file.equals(STANDARD) ? "standard input" : file;
        try {
            PushbackInputStream bytes = new PushbackInputStream(stream(file, console), TELLING_BYTES);
            byte[] head = bytes.readNBytes(TELLING_BYTES);
            bytes.unread(head);
            return new Input(name, new BufferedReader(new InputStreamReader(bytes, Texts.charsetOf(head))));
        } catch (IOException e) {
            throw Failure.ofFile("read", name, e);
        }
    }

    /** A channel's stream would fail on a named pipe, where it cannot seek. */
    private static InputStream stream(String file, Console console) throws IOException {
        if (file.equals(STANDARD)) {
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
    static byte[] bytes(String file, int maxMebibytes, Console console) {
        try (InputStream in = stream(file, console)) {
            byte[] bytes =
                    new File(file).length() > maxMebibytes << 20 ? null : in.readNBytes((maxMebibytes << 20) + 1);
            if (bytes == null || bytes.length > maxMebibytes << 20) {
                throw new IllegalArgumentException("it is larger than the limit of " + maxMebibytes + " MiB");
            }
            return bytes;
        } catch (IOException e) {
            throw Failure.ofFile("read", file, e);
        }
    }

    /** Blanks, and what editors leave: byte order marks where files were joined, and the end mark of DOS. */
    static boolean isBlank(int c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B' || c == 0x1A;
    }

    /** The next character without taking it. Every kind of line end is a line feed. */
    int peek() {
        try {
            while (next == NOTHING) {
                int c = reader.read();
                if (c == 0) {
                    throw Failure.wrongCall(
                            "Cannot read " + name + ": line " + line + " is no text. Save it as plain text, in UTF-8");
                }
                if (c != '\n' || !afterCarriageReturn) {
                    next = c == '\r' ? '\n' : c;
                }
                afterCarriageReturn = c == '\r';
            }
            return next;
        } catch (IOException e) {
            throw Failure.ofFile("read", name, e);
        }
    }

    int take() {
        int c = peek();
        if (c != END) {
            next = NOTHING;
            line += c == '\n' ? 1 : 0;
            column = c == '\n' || (c == '\uFEFF' && column == 0) ? 0 : column + 1;
        }
        return c;
    }

    boolean atLineEnd() {
        return peek() == '\n' || peek() == END;
    }

    /** Up to the line's end, which is left. */
    void skipLine() {
        while (!atLineEnd()) {
            take();
        }
    }

    /** Passes over blanks, empty lines, comments, and the fence around code from a document. Tells whether anything follows. */
    boolean skipToContent() {
        while (true) {
            if (isBlank(peek())) {
                take();
            } else if (atComment() || isAt('`', '`')) {
                skipComment();
            } else {
                return peek() != END;
            }
        }
    }

    boolean atComment() {
        return peek() == '#' || isAt('/', '/') || isAt('/', '*');
    }

    /** A block is passed over whole: a request in it has been switched off. */
    private void skipComment() {
        if (!isAt('/', '*')) {
            skipLine();
            return;
        }
        take();
        do {
            take();
        } while (peek() != END && !isAt('*', '/'));
        take();
        take();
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
            throw Failure.ofFile("read", name, e);
        }
    }

    /** Of the next character, from 1. */
    long line() {
        return line;
    }

    /** Of the next character, from 0. */
    long column() {
        return column;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
