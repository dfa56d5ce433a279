package io.github.camelrfid.cli.recording;

import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.component.RfidProtocol;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The comment at the top of a traffic recording. It names the CLI command, the transport and the options that were
 * used. A simulator that replays the recording can answer only the recorded requests, so its client must use the same
 * command and options.
 *
 * @param options the URI options that affect the traffic, including the leading question mark, or an empty string
 */
public record RecordingHeader(String command, String transport, String options) {
    /**
     * Matches the header comment of a recording. Its values must not contain quotes or spaces, because they are printed
     * in a command that the user may paste into a shell.
     */
    private static final Pattern COMMENT =
            Pattern.compile("(?m)^# Made by rfid (watch|check), over (\\w+)(?:, with (\\?[\\w=&.,:*]+))?[ \t]*$");

    private static final Pattern LLRP_VALUE = Pattern.compile("[\\w.,:*]+");

    /**
     * The URI options that change what the driver sends to an LLRP reader, and that a replay must therefore use too.
     */
    private static final List<Map.Entry<String, Function<RfidConfiguration, @Nullable Object>>> LLRP_OPTIONS = List.of(
            option("powerDbm", RfidConfiguration::getPowerDbm),
            option("gen2Session", RfidConfiguration::getGen2Session),
            option("rfMode", RfidConfiguration::getRfMode),
            option("expectedTags", RfidConfiguration::getExpectedTags),
            option("searchMode", RfidConfiguration::getSearchMode),
            option("inventoryTime", RfidConfiguration::getInventoryTime),
            option("keepalive", RfidConfiguration::getKeepalive),
            option("readTid", RfidConfiguration::isReadTid),
            option("inputEvents", RfidConfiguration::isInputEvents),
            option("holdReports", RfidConfiguration::isHoldReports),
            option("startInput", RfidConfiguration::getStartInput),
            option("stopInput", RfidConfiguration::getStopInput),
            option("antennas", RfidConfiguration::getAntennas),
            option("ids", RfidConfiguration::getIds));

    private static Map.Entry<String, Function<RfidConfiguration, @Nullable Object>> option(
            String name, Function<RfidConfiguration, @Nullable Object> getter) {
        return Map.entry(name, getter);
    }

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
        if (endpoint.getProtocol() == RfidProtocol.llrp) {
            LLRP_OPTIONS.forEach(option -> {
                Object value = option.getValue().apply(configuration);
                // Leave out a value with special characters, which LLRP_VALUE does not match. Only the read filter
                // 'ids' can have such a value. A replay works without it, because the component applies such a filter
                // itself and does not send it to the reader.
                if (value != null
                        && !value.equals(option.getValue().apply(defaults))
                        && LLRP_VALUE.matcher(format(value)).matches()) {
                    options.add(option.getKey() + "=" + format(value));
                }
            });
        }
        if (configuration.getIdentifyBy().equalsIgnoreCase("tid")) {
            options.add("emit=presence&identifyBy=tid");
        }
        return new RecordingHeader(command, endpoint.getTransport(), options.toString());
    }

    private static String format(Object value) {
        return value instanceof Duration duration
                ? duration.toMillis() + "ms"
                : value.toString().replace(" ", "");
    }

    private static String sanitize(Object value) {
        return value.toString().replaceAll("\\W", "").toLowerCase(Locale.ROOT);
    }

    /**
     * Parses the header in the text of a recording. A recording without a header is treated as one that
     * {@code rfid watch} made over TCP.
     */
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
