package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** A command's log: one line for each message, with no stack trace, no password and no flood. */
final class Log implements AutoCloseable {
    /** Who logs. */
    enum Origin {
        FRAMES,
        COMPONENT,
        LIBRARY,
        /** A log step or endpoint of a user's route. */
        ROUTE;

        static Origin of(String logger) {
            if (logger.equals("io.github.camelrfid.frames")) {
                return FRAMES;
            }
            if (logger.startsWith("io.github.camelrfid.")) {
                return COMPONENT;
            }
            return Stream.of("org.apache.", "io.netty.", "org.sqlite.").anyMatch(logger::startsWith) ? LIBRARY : ROUTE;
        }
    }

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);

    private static final Pattern FAILED_START =
            Pattern.compile("Error starting CamelContext|(Lifecycle strategy|CamelContext) \\S+ vetoed");

    private static volatile Log current = new Log(line -> {});

    private final Consumer<String> standardError;
    private final Repeats repeats = new Repeats(System::nanoTime);
    private final List<Consumer<Traffic>> taps = new CopyOnWriteArrayList<>();
    private volatile Consumer<String> lines;

    private volatile Secrets secrets = new Secrets();
    private volatile Level least = Level.WARN;
    private volatile boolean verbose;
    private volatile boolean trace;

    Log(Consumer<String> standardError) {
        this.standardError = standardError;
        this.lines = standardError;
    }

    static Log current() {
        return current;
    }

    /** Makes it the one that all loggers write to. */
    Log install(Secrets known) {
        secrets = known;
        current = this;
        return this;
    }

    void configure(Level leastOfComponent, boolean withDetails, boolean withFrames) {
        least = withDetails ? Level.DEBUG : leastOfComponent;
        verbose = withDetails;
        trace = withFrames;
    }

    /** Sends the lines elsewhere; null sends them back to standard error. */
    void divert(@Nullable Consumer<String> elsewhere) {
        lines = requireNonNullElse(elsewhere, standardError);
    }

    /** Gives the listener the component's trace of frames from now on. It runs on the link's thread. */
    void tapFrames(Consumer<Traffic> listener) {
        taps.add(listener);
    }

    /** Tells whether the entry is also to be logged. */
    boolean tap(Traffic traffic) {
        taps.forEach(listener -> listener.accept(traffic));
        return trace;
    }

    boolean takes(Origin origin, Level level) {
        return switch (origin) {
            case FRAMES -> trace || !taps.isEmpty();
            case COMPONENT -> level.toInt() >= least.toInt();
            case LIBRARY -> level.toInt() >= (verbose ? Level.INFO : Level.WARN).toInt();
            case ROUTE -> level.toInt() >= (verbose ? Level.DEBUG : Level.INFO).toInt();
        };
    }

    void add(Origin origin, String logger, Level level, String message, @Nullable Throwable failure) {

        if (origin == Origin.LIBRARY && FAILED_START.matcher(message).lookingAt()) {
            // Camel throws it too, and the command then tells it better.
            return;
        }
        // Camel adds a table of the message's history.
        String text = origin == Origin.LIBRARY ? message.lines().findFirst().orElse("") : message;
        String reason = failure == null ? "" : Failure.explain(failure);
        text = text.contains(reason) ? text : text + ": " + reason;
        text = origin == Origin.ROUTE && failure == null ? text : secrets.hide(text);
        boolean mayRepeat = failure != null || (origin == Origin.LIBRARY && level.toInt() >= Level.WARN.toInt());
        Optional<String> shown =
                mayRepeat ? repeats.pass(logger, failure == null ? text : reason, text) : Optional.of(text);
        if (shown.isPresent()) {
            print(level, shown.get());
            if (verbose && failure != null) {
                stackTrace(failure).map(secrets::hide).forEach(lines);
            }
        }
    }

    private void print(Level level, String text) {
        lines.accept(
                TIME.format(LocalTime.now(ZoneId.systemDefault())) + " " + (level + " ").substring(0, 5) + " " + text);
    }

    static Stream<String> stackTrace(Throwable failure) {
        StringWriter text = new StringWriter();
        failure.printStackTrace(new PrintWriter(text));
        return text.toString().replace("\t", "    ").lines();
    }

    @Override
    public void close() {
        repeats.rest().forEach(text -> print(Level.WARN, text));
    }
}
