package io.github.camelrfid.cli.recording;

import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidEndpoint;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a recording was made. Its replay answers only the same requests, so it must be asked in the same way.
 *
 * @param options those of the URI that shape the traffic, from the question mark on, or nothing
 */
public record RecordingHeader(String command, String transport, String options) {
    /** The remark ends up in a command to paste, so it takes plain words alone. */
    private static final Pattern COMMENT =
            Pattern.compile("(?m)^# Made by rfid (watch|check), over (\\w+)(?:, with (\\?[\\w=&]+))?[ \t]*$");

    static RecordingHeader of(String command, RfidEndpoint endpoint) {
        RfidConfiguration given = endpoint.getConfiguration();
        RfidConfiguration usual = new RfidConfiguration();
        StringJoiner options = new StringJoiner("&", "?", "").setEmptyValue("");
        if (!given.getSource().equals(usual.getSource())) {
            options.add("source=" + sanitize(given.getSource()));
        }
        if (!given.getFraming().equals(usual.getFraming())) {
            options.add("framing=" + sanitize(given.getFraming()));
        }
        if (given.getReaderAddress() != null) {
            options.add("readerAddress=" + sanitize(given.getReaderAddress()));
        }
        if (!given.isCheckCrc()) {
            options.add("checkCrc=false");
        }
        return new RecordingHeader(command, endpoint.getTransport(), options.toString());
    }

    private static String sanitize(Object value) {
        return value.toString().replaceAll("\\W", "").toLowerCase(Locale.ROOT);
    }

    /** A recording that has no such remark is taken for one of {@code watch}. */
    public static RecordingHeader parse(String recording) {
        Matcher remark = COMMENT.matcher(recording);
        return remark.find()
                ? new RecordingHeader(remark.group(1), remark.group(2), remark.group(3) == null ? "" : remark.group(3))
                : new RecordingHeader("watch", "tcp", "");
    }

    String toComment() {
        return "# Made by rfid " + command + ", over " + transport + (options.isEmpty() ? "" : ", with " + options);
    }
}
