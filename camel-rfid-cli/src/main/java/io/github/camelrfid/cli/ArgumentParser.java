package io.github.camelrfid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.TypeConversionException;

/** Converts command-line arguments into typed values, and normalizes them before picocli parses them. */
public final class ArgumentParser {
    /** The longest accepted duration is one year, so that arithmetic on nanoseconds cannot overflow. */
    private static final long MAX_SECONDS = 366L * 24 * 3600;

    private static final Pattern TIME = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,6})?|\\.\\d{1,6})(ms|s|m|h|)");
    private static final Map<String, String> SECONDS_OF_UNIT = Map.of("ms", "0.001", "m", "60", "h", "3600");

    private ArgumentParser() {}

    /** Parses a number of seconds, or a number with one of the units ms, s, m and h. */
    static Duration parseDuration(String text) {
        Matcher time = TIME.matcher(text);
        BigDecimal seconds = time.matches()
                ? new BigDecimal(time.group(1))
                        .multiply(new BigDecimal(SECONDS_OF_UNIT.getOrDefault(time.group(2), "1")))
                : BigDecimal.ZERO;
        if (seconds.signum() == 0 || seconds.doubleValue() > MAX_SECONDS) {
            throw new TypeConversionException(
                    TextUtils.quoted(text)
                            + " is not a valid duration. Give seconds (10, 0.5) or a number with a unit (500ms, 2m), above 0 and up to a year");
        }
        return Duration.ofNanos(seconds.movePointRight(9).longValue());
    }

    static RfidProtocol parseProtocol(String text) {
        try {
            return RfidProtocol.of(text);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }

    /** Rewrites {@code rfid help watch} as {@code rfid watch --help}. */
    static String[] rewriteHelpCommand(String[] args) {
        return args.length > 0 && args[0].equals("help")
                ? Stream.concat(Stream.of(args).skip(1), Stream.of("--help")).toArray(String[]::new)
                : args;
    }

    /**
     * Restores non-ASCII characters in the arguments. In the C locale, Java 17 replaces each non-ASCII byte with
     * U+FFFD, but on Linux the original bytes are still in {@code /proc/self/cmdline}.
     */
    static String[] restoreNonAscii(String[] args) {
        if (Stream.of(args).noneMatch(arg -> arg.contains("\uFFFD"))) {
            return args;
        }
        try {
            String[] words = new String(Files.readAllBytes(Path.of("/proc/self/cmdline")), UTF_8).split("\0", -1);
            int end = words.length - 1;
            return end > args.length ? Arrays.copyOfRange(words, end - args.length, end) : args;
        } catch (IOException e) {
            return args;
        }
    }
}
