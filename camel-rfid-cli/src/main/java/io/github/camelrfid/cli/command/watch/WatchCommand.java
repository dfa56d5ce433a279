package io.github.camelrfid.cli.command.watch;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.camel.CamelRuntime;
import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.cli.console.Terminal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.cli.recording.TrafficRecorder;
import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.internal.format.CloudEventWriter;
import io.github.camelrfid.internal.format.EpcisWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code watch} command: prints the events of an {@code rfid:} consumer. */
@Command(
        name = "watch",
        header = "Show the tags that a reader reads.",
        description =
                "Shows a live table on a terminal. If the output is redirected, prints one line of JSON for each event.",
        footer = {
            "  rfid watch rfid:mm:sim",
            "  rfid watch 'rfid:soh:tcp:192.168.14.72?emit=presence' --format epcis",
            "  rfid watch rfid:mm:serial:/dev/ttyUSB0 --count 100 > reads.jsonl"
        })
public final class WatchCommand implements Subcommand {
    enum Format {
        table,
        json,
        epcis,
        cloudevents
    }

    private static final Duration REFRESH_INTERVAL = Duration.ofMillis(200);

    @Parameters(paramLabel = "URI", description = "The URI of the reader, with any consumer options.")
    String uri = "";

    @Option(names = "--format", paramLabel = "FORMAT", description = "table, json, epcis or cloudevents.")
    @Nullable
    Format format;

    @Option(
            names = "--count",
            paramLabel = "N",
            description =
                    "Stop after N events. Further events stay in the reader's database or the spool, if one is used.")
    long count = Long.MAX_VALUE;

    @Option(names = "--seconds", paramLabel = "S", description = "Stop after S seconds.")
    @Nullable
    Duration seconds;

    @Option(
            names = "--record",
            paramLabel = "FILE",
            description = "Record the traffic to a text file, with passwords masked.")
    @Nullable
    Path recording;

    @Option(names = "--read-point", paramLabel = "URI", description = "For epcis: the read point.")
    @Nullable
    String readPoint;

    @Option(names = "--digital-links", description = "With --format epcis: list tags by their GS1 Digital Links.")
    boolean digitalLinks;

    @Option(names = "--biz-step", paramLabel = "STEP", description = "For epcis: the business step, such as receiving.")
    @Nullable
    String bizStep;

    @Option(
            names = "--disposition",
            paramLabel = "STATE",
            description = "For epcis: the disposition, such as in_progress.")
    @Nullable
    String disposition;

    @Override
    public Level logLevel() {
        return Level.INFO;
    }

    @Override
    public int run(CliConsole console) throws InterruptedException, IOException {
        if (count < 1) {
            throw CliException.usageError("--count must be at least 1");
        }
        EventPrinter printer = createPrinter(console);
        WatchProcessor processor;
        boolean receivesLinkEvents;
        try (ShutdownSignal.Guard guard = console.shutdown().guard();
                printer;
                CamelRuntime camel = new CamelRuntime()) {
            RfidEndpoint endpoint = camel.resolve(uri);
            RfidConfiguration options = endpoint.getConfiguration();
            processor = new WatchProcessor(printer, count, options.isLinkEvents(), console.shutdown());
            // Turn on link events (linkUp, linkDown) even if the URI did not ask for them, because they show whether
            // the reader ever responded. They stay off only if the output is JSON and the URI has a spool. In that case
            // a link event could remain in the spool, and surprise a route that opens the spool later.
            receivesLinkEvents =
                    options.isLinkEvents() || printer instanceof TablePrinter || options.getSpoolDirectory() == null;
            options.setLinkEvents(receivesLinkEvents);
            try (TrafficRecorder recorder = TrafficRecorder.start(recording, "watch", endpoint, console.log());
                    camel) {
                camel.startRoute(endpoint, processor);
                refreshUntilDone(printer, console.shutdown());
            }
        }
        processor.throwIfOutputClosed();
        if (processor.sawOnlyLinkDown()) {
            throw CliException.failed("The reader never answered");
        }
        if (receivesLinkEvents && !processor.hasReaderResponded()) {
            console.printErr("rfid: No reader had answered yet");
        }
        return ExitStatus.OK;
    }

    private void refreshUntilDone(EventPrinter printer, ShutdownSignal shutdown) throws InterruptedException {
        long start = System.nanoTime();
        Duration remaining;
        do {
            printer.refresh();
            remaining = seconds == null ? REFRESH_INTERVAL : seconds.minusNanos(System.nanoTime() - start);
        } while (!remaining.isNegative() && !shutdown.await(Collections.min(List.of(remaining, REFRESH_INTERVAL))));
    }

    private EventPrinter createPrinter(CliConsole console) {
        Format chosen = requireNonNullElse(
                format, console.terminal().isAttachedTo(Terminal.StandardStream.OUT) ? Format.table : Format.json);
        if (chosen != Format.epcis
                && (digitalLinks || Stream.of(readPoint, bizStep, disposition).anyMatch(Objects::nonNull))) {
            throw CliException.usageError(
                    "--read-point, --biz-step, --disposition and --digital-links require --format epcis");
        }
        return switch (chosen) {
            case table -> new TablePrinter(console);
            case json -> event -> console.printOut(event.toJson());
            case cloudevents -> event -> console.printOut(CloudEventWriter.write(event));
            case epcis -> {
                EpcisWriter epcis = createEpcisWriter();
                yield event -> console.printOut(epcis.write(event, Instant.now()));
            }
        };
    }

    private EpcisWriter createEpcisWriter() {
        try {
            return new EpcisWriter(readPoint, bizStep, disposition, digitalLinks);
        } catch (IllegalArgumentException e) {
            throw CliException.usageError(ErrorMessages.explain(e), e);
        }
    }
}
