package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.internal.format.CloudEvents;
import io.github.camelrfid.internal.format.Epcis;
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

/** Shows a consumer's events. */
@Command(
        name = "watch",
        header = "Show what a reader reads.",
        description = "On a terminal a live table, else one JSON value a line.",
        footer = {
            "  rfid watch rfid:mm:sim",
            "  rfid watch 'rfid:soh:tcp:192.168.14.72?emit=presence' --format epcis",
            "  rfid watch rfid:mm:serial:/dev/ttyUSB0 --count 100 > reads.jsonl"
        })
final class Watch implements Subcommand {
    enum Format {
        table,
        json,
        epcis,
        cloudevents
    }

    private static final Duration BETWEEN_PICTURES = Duration.ofMillis(200);

    @Parameters(paramLabel = "URI", description = "The reader, and the options of its consumer.")
    String uri = "";

    @Option(names = "--format", paramLabel = "FORMAT", description = "table, json, epcis or cloudevents.")
    @Nullable
    Format format;

    @Option(
            names = "--count",
            paramLabel = "N",
            description = "End after N events. Later ones stay in the reader's database, or in the spool.")
    long count = Long.MAX_VALUE;

    @Option(names = "--seconds", paramLabel = "S", description = "End after S seconds.")
    @Nullable
    Duration seconds;

    @Option(names = "--record", paramLabel = "FILE", description = "Keep the traffic as text, without passwords.")
    @Nullable
    Path recording;

    @Option(names = "--read-point", paramLabel = "URI", description = "For epcis: the read point.")
    @Nullable
    String readPoint;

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
    public int run(Console console) throws InterruptedException, IOException {
        if (count < 1) {
            throw Failure.wrongCall("--count must be at least 1");
        }
        View view = view(console);
        Delivery delivery;
        boolean followsLinks;
        try (Stop.Hold hold = console.stop().hold();
                view;
                Endpoints endpoints = new Endpoints()) {
            RfidEndpoint endpoint = endpoints.resolve(uri);
            RfidConfiguration options = endpoint.getConfiguration();
            delivery = new Delivery(view, count, options.isLinkEvents(), console.stop());
            // A spool would keep a link event that came too late for us, and give it to a route that wants none.
            followsLinks = options.isLinkEvents() || view instanceof TableView || options.getSpoolDirectory() == null;
            options.setLinkEvents(followsLinks);
            try (Recorder recorder = Recorder.start(recording, "watch", endpoint, console.log());
                    endpoints) {
                endpoints.consume(endpoint, delivery);
                show(view, console.stop());
            }
        }
        delivery.throwIfClosed();
        if (delivery.onlyOutage()) {
            throw Failure.failed("The reader never answered");
        }
        if (followsLinks && !delivery.hasHeard()) {
            console.say("rfid: No reader had answered yet");
        }
        return Failure.NONE;
    }

    private void show(View view, Stop stop) throws InterruptedException {
        long start = System.nanoTime();
        Duration left;
        do {
            view.refresh();
            left = seconds == null ? BETWEEN_PICTURES : seconds.minusNanos(System.nanoTime() - start);
        } while (!left.isNegative() && !stop.await(Collections.min(List.of(left, BETWEEN_PICTURES))));
    }

    private View view(Console console) {
        Format chosen =
                requireNonNullElse(format, console.terminal().has(Terminal.Channel.OUT) ? Format.table : Format.json);
        if (chosen != Format.epcis && Stream.of(readPoint, bizStep, disposition).anyMatch(Objects::nonNull)) {
            throw Failure.wrongCall("--read-point, --biz-step and --disposition go with --format epcis");
        }
        return switch (chosen) {
            case table -> new TableView(console);
            case json -> event -> console.data(event.toJson());
            case cloudevents -> event -> console.data(CloudEvents.write(event));
            case epcis -> {
                Epcis epcis = epcis();
                yield event -> console.data(epcis.write(event, Instant.now()));
            }
        };
    }

    private Epcis epcis() {
        try {
            return new Epcis(readPoint, bizStep, disposition);
        } catch (IllegalArgumentException e) {
            throw Failure.wrongCall(Failure.explain(e), e);
        }
    }
}
