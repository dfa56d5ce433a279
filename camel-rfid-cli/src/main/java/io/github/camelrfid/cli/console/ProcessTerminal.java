package io.github.camelrfid.cli.console;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Detects the terminal of this process and its size, without a native library. */
final class ProcessTerminal implements Terminal {
    private static final Size DEFAULT_SIZE = new Size(80, 24);

    @Override
    public boolean isAttachedTo(StandardStream channel) {
        return !"dumb".equals(System.getenv("TERM")) && device(channel).isPresent();
    }

    /**
     * Returns the terminal device of a stream. On Linux each stream can be checked separately. On other systems, Java
     * reports only whether input and output are both terminals.
     */
    private static Optional<File> device(StandardStream channel) {
        String descriptor = switch (channel) {
            case IN -> "0";
            case OUT -> "1";
            case ERR -> "2";
        };
        try {
            String device =
                    Files.readSymbolicLink(Path.of("/proc/self/fd", descriptor)).toString();
            return device.matches("/dev/(pts/\\d+|tty\\w*|console)") ? Optional.of(new File(device)) : Optional.empty();
        } catch (IOException | UnsupportedOperationException e) {
            return hasConsole() ? Optional.of(new File("/dev/tty")) : Optional.empty();
        }
    }

    /**
     * From Java 22 on, a console can exist without a terminal, so {@code Console.isTerminal()} is called if it exists.
     */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasConsole() {
        java.io.Console console = System.console();
        try {
            return console != null
                    && (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }

    @Override
    public Size size() {
        Optional<File> device = device(StandardStream.OUT);
        if (device.isEmpty()) {
            return DEFAULT_SIZE;
        }
        try {
            Process stty = new ProcessBuilder("stty", "size")
                    .redirectInput(device.get())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try (InputStream answer = stty.getInputStream()) {
                Matcher size = Pattern.compile("([1-9]\\d{0,3}) ([1-9]\\d{0,3})\\s*")
                        .matcher(new String(answer.readAllBytes(), US_ASCII));
                return size.matches()
                        ? new Size(Integer.parseInt(size.group(2)), Integer.parseInt(size.group(1)))
                        : DEFAULT_SIZE;
            }
        } catch (IOException e) {
            return DEFAULT_SIZE;
        }
    }

    @Override
    public boolean supportsColour() {
        return requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty();
    }
}
