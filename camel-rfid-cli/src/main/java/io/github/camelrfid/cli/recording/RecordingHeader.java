package io.github.camelrfid.cli.recording;

import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidEndpoint;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The comment at the top of a traffic recording, which stores the command, transport and options that made the
 * recording. The simulator's replay answers only the recorded requests, so a client of the replay must use the same
 * command and options.
 *
 * @param options the URI options that affect the traffic, including the leading question mark, or an empty string
 */
public record RecordingHeader(String command, String transport, String options) {
    /** Accepts only plain words, because the values are printed in a command that the user may paste into a shell. */
    private static final Pattern COMMENT =
            Pattern.compile("(?m)^# Made by rfid (watch|check), over (\\w+)(?:, with (\\?[\\w=&]+))?[ \t]*$");

    static RecordingHeader of(String command, RfidEndpoint endpoint) {
        RfidConfiguration configuration = endpoint.getConfiguration();
        RfidConfiguration defaults = new RfidConfiguration();
        StringJoiner options = new StringJoiner("&", "?", "").setEmptyValue("");
        if (!configuration.getSource().equals(defaults.getSource())) {
            options.add("source=" + sanitize(configuration.getSource()));
        }
        if (!configuration.getFraming().equals(defaults.getFraming())) {
            options.add("framing=" + sanitize(configuration.getFraming()));
        }
        if (configuration.getReaderAddress() != null) {
            options.add("readerAddress=" + sanitize(configuration.getReaderAddress()));
        }
        if (!configuration.isCheckCrc()) {
            options.add("checkCrc=false");
        }
        return new RecordingHeader(command, endpoint.getTransport(), options.toString());
    }

    private static String sanitize(Object value) {
        return value.toString().replaceAll("\\W", "").toLowerCase(Locale.ROOT);
    }

    /** Finds the header in the text of a recording. Without a header, {@code watch} over TCP is assumed. */
    public static RecordingHeader parse(String recording) {
        Matcher comment = COMMENT.matcher(recording);
        return comment.find()
                ? new RecordingHeader(
                        comment.group(1), comment.group(2), comment.group(3) == null ? "" : comment.group(3))
                : new RecordingHeader("watch", "tcp", "");
    }

    String toComment() {
        return "# Made by rfid " + command + ", over " + transport + (options.isEmpty() ? "" : ", with " + options);
    }
}
