package io.github.camelrfid.cli.log;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.cli.error.SecretMasker;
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
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/**
 * The log of a command. It prints one line per message, masks passwords, suppresses repeated failures, and omits stack
 * traces unless {@code --verbose} is given.
 */
public final class CliLog implements AutoCloseable {
    /** The source of a message. Each source has its own log level. */
    enum Origin {
        FRAMES,
        COMPONENT,
        LIBRARY,
        /** A log step or {@code log:} endpoint in a user's route. */
        ROUTE;

        static Origin of(String logger) {
            if (logger.equals("io.github.camelrfid.frames")) {
                return FRAMES;
            }
            if (logger.startsWith("io.github.camelrfid.")) {
                return COMPONENT;
            }
            return Stream.of(
                                    "org.apache.",
                                    "io.netty.",
                                    "org.sqlite.",
                                    "io.vertx.",
                                    "io.micrometer.",
                                    "org.springframework.")
                            .anyMatch(logger::startsWith)
                    ? LIBRARY
                    : ROUTE;
        }
    }

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);

    private static final Pattern FAILED_START =
            Pattern.compile("Error starting CamelContext|(Lifecycle strategy|CamelContext) \\S+ vetoed");

    private static volatile CliLog current = new CliLog(line -> {});

    private final Consumer<String> standardError;
    private final LogDeduplicator deduplicator = new LogDeduplicator(System::nanoTime);
    private final List<Consumer<TracedFrame>> frameListeners = new CopyOnWriteArrayList<>();
    private volatile Consumer<String> output;

    private volatile SecretMasker masker = new SecretMasker();
    private volatile Level componentLevel = Level.WARN;
    private volatile boolean verbose;
    private volatile boolean trace;

    public CliLog(Consumer<String> standardError) {
        this.standardError = standardError;
        this.output = standardError;
    }

    static CliLog current() {
        return current;
    }

    /** Makes this the log to which all SLF4J loggers write. */
    public CliLog install(SecretMasker secretMasker) {
        masker = secretMasker;
        current = this;
        return this;
    }

    /** Adds a function that hides secrets. It is applied to each log line and to the command's error message. */
    public void addMask(UnaryOperator<String> mask) {
        masker.add(mask);
    }

    public void configure(Level defaultLevel, boolean isVerbose, boolean traceFrames) {
        componentLevel = isVerbose ? Level.DEBUG : defaultLevel;
        verbose = isVerbose;
        trace = traceFrames;
    }

    /** Sends log lines to {@code target}, or to standard error again if it is null. */
    public void redirect(@Nullable Consumer<String> target) {
        output = requireNonNullElse(target, standardError);
    }

    /** Registers a listener for every frame that the component traces. The listener runs on the link's I/O thread. */
    public void addFrameListener(Consumer<TracedFrame> listener) {
        frameListeners.add(listener);
    }

    /** Passes a frame to the listeners. Returns true if the frame should also be logged. */
    boolean publishFrame(TracedFrame frame) {
        frameListeners.forEach(listener -> listener.accept(frame));
        return trace;
    }

    boolean isEnabled(Origin origin, Level level) {
        return switch (origin) {
            case FRAMES -> trace || !frameListeners.isEmpty();
            case COMPONENT -> level.toInt() >= componentLevel.toInt();
            case LIBRARY -> level.toInt() >= (verbose ? Level.INFO : Level.WARN).toInt();
            case ROUTE -> level.toInt() >= (verbose ? Level.DEBUG : Level.INFO).toInt();
        };
    }

    void log(Origin origin, String logger, Level level, String message, @Nullable Throwable failure) {

        if (origin == Origin.LIBRARY && FAILED_START.matcher(message).lookingAt()) {
            // When a route fails to start, Camel logs the failure and also throws it. Skip the log message, because the
            // command catches the exception and prints a clearer message.
            return;
        }
        // Keep only the first line, because Camel appends a table with the message history.
        String text = origin == Origin.LIBRARY ? message.lines().findFirst().orElse("") : message;
        String reason = failure == null ? "" : ErrorMessages.explain(failure);
        text = text.contains(reason) ? text : text + ": " + reason;
        text = origin == Origin.ROUTE && failure == null ? text : masker.mask(text);
        boolean mayRepeat = failure != null || (origin == Origin.LIBRARY && level.toInt() >= Level.WARN.toInt());
        Optional<String> shown =
                mayRepeat ? deduplicator.filter(logger, failure == null ? text : reason, text) : Optional.of(text);
        if (shown.isPresent()) {
            print(level, shown.get());
            if (verbose && failure != null) {
                stackTrace(failure).map(masker::mask).forEach(output);
            }
        }
    }

    private void print(Level level, String text) {
        output.accept(
                TIME.format(LocalTime.now(ZoneId.systemDefault())) + " " + (level + " ").substring(0, 5) + " " + text);
    }

    public static Stream<String> stackTrace(Throwable failure) {
        StringWriter text = new StringWriter();
        failure.printStackTrace(new PrintWriter(text));
        return text.toString().replace("\t", "    ").lines();
    }

    @Override
    public void close() {
        deduplicator.drainSummaries().forEach(text -> print(Level.WARN, text));
    }
}
