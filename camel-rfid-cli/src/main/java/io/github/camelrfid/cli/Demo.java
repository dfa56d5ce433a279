package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MifareClassic;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import java.time.Duration;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;

/** Tells a short story through real routes, on simulated readers of all three families. */
@Command(
        name = "demo",
        header = "See it work, with no hardware.",
        description =
                "Cases arrive at a dock, move to a shelf and leave, seen by simulated readers of all three families.",
        footer = "  rfid demo")
final class Demo implements Subcommand {
    private static final String PRESENCE = "?emit=presence&presenceGroup=store&departAfter=1s";
    private static final List<String> URIS = List.of(
            "rfid:rrhf:sim:door?repeatAfter=1h", "rfid:soh:sim:dock" + PRESENCE, "rfid:mm:sim:shelf" + PRESENCE);
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).withZone(ZoneId.systemDefault());
    private static final int COMPANY_PREFIX_DIGITS = 7;
    private static final int FILTER_OF_A_CASE = 2;
    /** Time for a person to follow. */
    private static final Duration BEAT = Duration.ofMillis(400);

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final BlockingQueue<TagEvent> events = new LinkedBlockingQueue<>();

    @Override
    public int run(Console console) throws InterruptedException {
        SimulatedReader door = Simulator.rrhf("door").clear();
        SimulatedReader dock = Simulator.soh("dock").clear();
        SimulatedReader shelf = Simulator.mm("shelf").clear();
        Gen2Tag[] cases = {tag("80614141123458", "6789"), tag("80614141123458", "6790"), tag("10614141000019", "42")};
        try (Endpoints endpoints = new Endpoints()) {
            console.data("Three simulated readers, and a Camel route from each:");
            for (String uri : URIS) {
                console.data("  from(\"" + uri + "\")");
                endpoints.consume(
                        endpoints.resolve(uri),
                        exchange -> events.add(exchange.getMessage().getMandatoryBody(TagEvent.class)));
            }

            scene("A driver holds a badge to the reader at the door.", console);
            door.add(MifareClassic.of1k("E3580128"));
            show(EventType.READ, 1, console);

            scene("Three cases come off the truck. Each is read five times a second, and arrives once.", console);
            for (Gen2Tag each : cases) {
                dock.add(each);
                show(EventType.ARRIVED, 1, console);
            }

            scene("They are put on the shelf.", console);
            shelf.add(cases);
            dock.remove(cases);
            show(EventType.MOVED, cases.length, console);

            scene("They are picked, and leave the store.", console);
            shelf.remove(cases);
            show(EventType.DEPARTED, cases.length, console);
        }
        console.data("");
        console.data("Now try a real reader. 'rfid probe ADDRESS' finds its URI, such as:");
        console.data("  ./rfid watch rfid:mm:tcp:192.168.1.20");
        return Failure.NONE;
    }

    private static Gen2Tag tag(String gtin, String serial) {
        return Gen2Tag.of(
                Epc.sgtin(gtin, COMPANY_PREFIX_DIGITS, serial, FILTER_OF_A_CASE).hex());
    }

    private static void scene(String text, Console console) throws InterruptedException {
        console.stop().await(BEAT);
        console.data("");
        console.data(text);
    }

    /** Prints what the routes give, until so many events of a type have come. */
    private void show(EventType type, int count, Console console) throws InterruptedException {
        for (int seen = 0; seen < count; ) {
            TagEvent event = events.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            if (event == null) {
                throw Failure.failed("No event of the type " + type + " came within " + Texts.of(PATIENCE));
            }
            console.data(line(event));
            seen += event.type() == type ? 1 : 0;
        }
    }

    private static String line(TagEvent event) {
        Epc epc = event.epc();
        String place = (event.fromZone() == null ? "" : event.fromZone() + " → ")
                + requireNonNullElse(event.zone(), event.reader());
        String what = epc == null ? event.tagType() + " card" : "GTIN " + epc.gtin() + " serial " + epc.serial();
        return Columns.line(
                List.of(
                        "",
                        TIME.format(event.time()),
                        event.type().toString(),
                        place,
                        what,
                        event.tagId().toString()),
                0,
                8,
                8,
                12,
                31);
    }
}
