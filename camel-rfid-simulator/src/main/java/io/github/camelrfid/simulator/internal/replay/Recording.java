package io.github.camelrfid.simulator.internal.replay;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.simulator.internal.Bytes;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses a recording file. Error messages never quote traffic bytes, because a hand-edited file may contain a password.
 */
public final class Recording {

    private static final int MAX_MEBIBYTES = 16;
    private static final int MAX_LINE_CHARS = 2 << 20;

    /**
     * The maximum number of traffic lines in a recording: one for every 400 bytes of heap. A parsed line needs about
     * 200 bytes plus its content, and the whole file is also in memory during parsing.
     */
    private static final long MAX_TRAFFIC_LINES = Runtime.getRuntime().maxMemory() / 400;

    private static final String HEADER_FORM = "'# camel-rfid recording 1 <protocol>'";
    private static final Pattern HEADER =
            Pattern.compile("# ?camel-rfid recording (\\d{1,9}) (\\w{1,20})(?: .*)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern TRAFFIC = Pattern.compile("(\\d{1,9}(?:[.,]\\d{0,30})?) ?([<>])([^#]*+).*");
    private static final Pattern BLANKS = Pattern.compile("[\\h\\v\\x{FEFF}\\x{200B}\\x1A]+");
    private static final Pattern GROUP = Pattern.compile("[^ :-]+");

    private final Path file;
    private final List<RecordedLine> lines = new ArrayList<>();
    private String protocol = "";

    private Recording(Path file) {
        this.file = file;
    }

    public static Recording read(Path file) {
        Recording recording = new Recording(file);
        byte[] bytes = readBytes(file);
        // Decode the file line by line. Decoding it into one string would need up to five times the file's size in
        // memory.
        try (Reader text = new BufferedReader(new InputStreamReader(
                new ByteArrayInputStream(bytes), detectCharset(Arrays.copyOf(bytes, 4), bytes.length)))) {
            recording.parseLines(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (recording.protocol.isEmpty()) {
            throw new IllegalArgumentException(file + " is empty: a recording begins with " + HEADER_FORM);
        }
        RecordingChecksumFixer.valueOf(recording.protocol.toUpperCase(Locale.ROOT))
                .repair(recording.lines);
        if (recording.protocol.equals("rrhf")) {
            RrhfRecordingUpgrader.addFallbackInventories(recording.lines);
        }
        return recording;
    }

    private static byte[] readBytes(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes((MAX_MEBIBYTES << 20) + 1);
        } catch (NoSuchFileException e) {
            throw new UncheckedIOException("There is no recording " + file, e);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read the recording " + file + ": " + e, e);
        }
        if (bytes.length > MAX_MEBIBYTES << 20) {
            throw new IllegalArgumentException(file + " is larger than " + MAX_MEBIBYTES
                    + " MiB: shorten it to the header line and the relevant traffic");
        }
        return bytes;
    }

    /**
     * Detects UTF-16 and UTF-32, even without a byte order mark. A recording starts with ASCII text, so the positions
     * of zero bytes reveal the encoding.
     */
    private static Charset detectCharset(byte[] start, int length) {
        if (length < start.length) {
            return UTF_8;
        }
        boolean utf32 = Bytes.u16(start, 0) == 0 || Bytes.u16(start, 2) == 0;
        if (start[0] == 0 || Bytes.u16(start, 0) == 0xFEFF) {
            return utf32 ? Charset.forName("UTF-32BE") : UTF_16BE;
        }
        if (start[1] == 0 || Bytes.u16(start, 0) == 0xFFFE) {
            return utf32 ? Charset.forName("UTF-32LE") : UTF_16LE;
        }
        return UTF_8;
    }

    private void parseLines(Reader text) throws IOException {
        StringBuilder line = new StringBuilder();
        int number = 1;
        for (int previous = 0, c = text.read(); c >= 0; previous = c, c = text.read()) {
            if (c == '\r' || (c == '\n' && previous != '\r')) {
                parseLine(number++, line);
                line.setLength(0);
            } else if (c != '\n') {
                line.append((char) c);
            }
            if (line.length() > MAX_LINE_CHARS) {
                throw invalidLine(
                        number, "it has more than " + MAX_LINE_CHARS + " characters; split it into several lines");
            }
        }
        parseLine(number, line);
    }

    private void parseLine(int number, CharSequence line) {
        String text = BLANKS.matcher(line).replaceAll(" ").strip();
        if (text.isEmpty()) {
            return;
        }
        if (protocol.isEmpty()) {
            protocol = parseHeader(number, text);
        } else if (!text.startsWith("#")) {
            lines.add(parseTraffic(number, text));
        } else if (HEADER.matcher(text).matches() && !parseHeader(number, text).equals(protocol)) {
            throw invalidLine(number, "a recording of another protocol begins here; move it to a separate file");
        }
    }

    private String parseHeader(int number, String text) {
        Matcher header = HEADER.matcher(text);
        if (!header.matches()) {
            throw invalidLine(number, "a recording must begin with " + HEADER_FORM);
        }
        if (!header.group(1).equals("1")) {
            throw invalidLine(
                    number, "this simulator reads version 1, not " + header.group(1) + "; upgrade the simulator");
        }
        String name = header.group(2).toLowerCase(Locale.ROOT);
        if (!RecordingChecksumFixer.protocols().contains(name)) {
            throw invalidLine(
                    number,
                    "the protocol must be one of " + String.join(", ", RecordingChecksumFixer.protocols()) + ", not "
                            + name);
        }
        return name;
    }

    private RecordedLine parseTraffic(int number, String text) {
        if (lines.size() >= MAX_TRAFFIC_LINES) {
            throw invalidLine(
                    number,
                    "the heap has room for only " + MAX_TRAFFIC_LINES
                            + " lines of traffic; shorten the recording, or give Java more heap with -Xmx");
        }
        Matcher traffic = TRAFFIC.matcher(text);
        if (!traffic.matches()) {
            throw invalidLine(number, "expected '<seconds> > HEX', '<seconds> < HEX', or a comment after #");
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BitSet masked = new BitSet();
        for (Matcher groups = GROUP.matcher(traffic.group(3)); groups.find(); ) {
            String group = groups.group();
            for (int at = 0; at < group.length(); at += 2) {
                if (group.startsWith("**", at)) {
                    masked.set(bytes.size());
                    bytes.write(0);
                } else if (at + 1 < group.length()
                        && HexFormat.isHexDigit(group.charAt(at))
                        && HexFormat.isHexDigit(group.charAt(at + 1))) {
                    bytes.write(HexFormat.fromHexDigits(group, at, at + 2));
                } else {
                    throw invalidLine(number, "byte " + (bytes.size() + 1) + " must be two hex digits or **");
                }
            }
        }
        if (bytes.size() == 0) {
            throw invalidLine(number, "there are no bytes after " + traffic.group(2));
        }
        Duration time = Duration.ofNanos(new BigDecimal(traffic.group(1).replace(',', '.'))
                .movePointRight(9)
                .longValue());
        return new RecordedLine(number, time, traffic.group(2).equals(">"), bytes.toByteArray(), masked);
    }

    private IllegalArgumentException invalidLine(int number, String problem) {
        return new IllegalArgumentException(file + ", line " + number + ": " + problem);
    }

    public String protocol() {
        return protocol;
    }

    List<RecordedLine> lines() {
        return lines;
    }
}
