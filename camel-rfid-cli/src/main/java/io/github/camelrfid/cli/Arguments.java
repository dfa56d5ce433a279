package io.github.camelrfid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.Texts;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Stream;
import picocli.CommandLine.TypeConversionException;

/** Turns the words of a call into values. */
final class Arguments {
    /** A year, which keeps all arithmetic on nanoseconds safe. */
    private static final long MAX_SECONDS = 366L * 24 * 3600;

    private Arguments() {}

    static Duration seconds(String text) {
        if (!text.matches("\\d{1,9}(\\.\\d{1,9})?|\\.\\d{1,9}")
                || Double.parseDouble(text) <= 0
                || Double.parseDouble(text) > MAX_SECONDS) {
            throw new TypeConversionException(
                    Texts.quoted(text) + " is no number of seconds above 0 and up to a year, such as 10 or 0.5");
        }
        return Duration.ofNanos(new BigDecimal(text).movePointRight(9).longValue());
    }

    static RfidProtocol protocol(String text) {
        try {
            return RfidProtocol.of(text);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }

    /** In the C locale, Java 17 replaces each byte of an argument that is not ASCII. Linux still has the bytes. */
    static String[] mended(String[] args) {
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
