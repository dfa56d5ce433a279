package io.github.camelrfid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.File;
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

/** Turns the words of a call into values. */
public final class ArgumentParser {
    /** A year, which keeps all arithmetic on nanoseconds safe. */
    private static final long MAX_SECONDS = 366L * 24 * 3600;

    private static final Pattern TIME = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,6})?|\\.\\d{1,6})(ms|s|m|h|)");
    private static final Map<String, String> SECONDS_OF_UNIT = Map.of("ms", "0.001", "m", "60", "h", "3600");

    private ArgumentParser() {}

    /** Seconds, or a number with its unit as in a URI. */
    static Duration parseDuration(String text) {
        Matcher time = TIME.matcher(text);
        BigDecimal seconds = time.matches()
                ? new BigDecimal(time.group(1))
                        .multiply(new BigDecimal(SECONDS_OF_UNIT.getOrDefault(time.group(2), "1")))
                : BigDecimal.ZERO;
        if (seconds.signum() == 0 || seconds.doubleValue() > MAX_SECONDS) {
            throw new TypeConversionException(
                    TextUtils.quoted(text)
                            + " is no number of seconds above 0 and up to a year, such as 10 or 0.5, and no time such as 500ms or 2m");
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

    /** For an argument that is data itself, where other commands take a file's name. */
    public static void rejectFileName(String argument) {
        if (argument.matches("[^{]*[./].*") && new File(argument).isFile()) {
            throw CliException.usageError(TextUtils.quoted(argument) + " is a file. Put --file before it");
        }
    }

    /** People also type {@code rfid help watch}. */
    static String[] rewriteHelpCommand(String[] args) {
        return args.length > 0 && args[0].equals("help")
                ? Stream.concat(Stream.of(args).skip(1), Stream.of("--help")).toArray(String[]::new)
                : args;
    }

    /** In the C locale, Java 17 replaces each byte of an argument that is not ASCII. Linux still has the bytes. */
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
