package io.github.camelrfid.cli.command.demo;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.camel.CamelRuntime;
import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ColumnFormatter;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.TextUtils;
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

/** The {@code demo} command: runs a short warehouse scenario through real Camel routes, on simulated readers. */
@Command(
        name = "demo",
        header = "Run a demo that needs no hardware.",
        description =
                "Simulated readers of all four protocols follow tagged cases that arrive at a dock, move to a shelf and leave through a gate.",
        footer = "  rfid demo")
public final class DemoCommand implements Subcommand {
    private static final String PRESENCE = "?emit=presence&presenceGroup=store&departAfter=1s";
    private static final List<String> URIS = List.of(
            "rfid:rrhf:sim:door?repeatAfter=1h",
            "rfid:soh:sim:dock" + PRESENCE,
            "rfid:mm:sim:shelf" + PRESENCE,
            "rfid:llrp:sim:gate" + PRESENCE + "&source=push");
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).withZone(ZoneId.systemDefault());
    private static final int COMPANY_PREFIX_DIGITS = 7;
    private static final int CASE_FILTER_VALUE = 2;
    /** A pause that lets the user follow the output. */
    private static final Duration SCENE_PAUSE = Duration.ofMillis(400);

    private static final Duration EVENT_TIMEOUT = Duration.ofSeconds(30);

    private final BlockingQueue<TagEvent> events = new LinkedBlockingQueue<>();

    @Override
    public int run(CliConsole console) throws InterruptedException {
        SimulatedReader door = Simulator.rrhf("door").clear();
        SimulatedReader dock = Simulator.soh("dock").clear();
        SimulatedReader shelf = Simulator.mm("shelf").clear();
        SimulatedReader gate = Simulator.llrp("gate").clear();
        Gen2Tag[] cases = {
            caseTag("80614141123458", "6789"), caseTag("80614141123458", "6790"), caseTag("10614141000019", "42")
        };
        try (CamelRuntime camel = new CamelRuntime()) {
            console.printOut("Four simulated readers, and a Camel route from each:");
            for (String uri : URIS) {
                console.printOut("  from(\"" + uri + "\")");
                camel.startRoute(
                        camel.resolve(uri),
                        exchange -> events.add(exchange.getMessage().getMandatoryBody(TagEvent.class)));
            }

            startScene("A driver holds a badge to the reader at the door.", console);
            door.add(MifareClassic.of1k("E3580128"));
            printEventsUntil(EventType.READ, 1, console);

            startScene("Three cases come off the truck. Each is read five times a second, but reported once.", console);
            for (Gen2Tag each : cases) {
                dock.add(each);
                printEventsUntil(EventType.ARRIVED, 1, console);
            }

            startScene("They are put on the shelf.", console);
            shelf.add(cases);
            dock.remove(cases);
            printEventsUntil(EventType.MOVED, cases.length, console);

            startScene("They are picked and carried to the gate.", console);
            gate.add(cases);
            shelf.remove(cases);
            printEventsUntil(EventType.MOVED, cases.length, console);

            startScene("They leave the warehouse.", console);
            gate.remove(cases);
            printEventsUntil(EventType.DEPARTED, cases.length, console);
        }
        console.printOut("");
        console.printOut("Now try a real reader. 'rfid probe ADDRESS' finds its URI. Then run, for example:");
        console.printOut("  ./rfid watch rfid:mm:tcp:192.168.1.20");
        return ExitStatus.OK;
    }

    private static Gen2Tag caseTag(String gtin, String serial) {
        return Gen2Tag.of(Epc.sgtin(gtin, COMPANY_PREFIX_DIGITS, serial, CASE_FILTER_VALUE)
                .hex());
    }

    private static void startScene(String text, CliConsole console) throws InterruptedException {
        console.shutdown().await(SCENE_PAUSE);
        console.printOut("");
        console.printOut(text);
    }

    /** Prints the routes' events until {@code count} events of the given type have been received. */
    private void printEventsUntil(EventType type, int count, CliConsole console) throws InterruptedException {
        for (int seen = 0; seen < count; ) {
            TagEvent event = events.poll(EVENT_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
            if (event == null) {
                throw CliException.failed(
                        "No " + type + " event was received within " + TextUtils.format(EVENT_TIMEOUT));
            }
            console.printOut(formatEvent(event));
            seen += event.type() == type ? 1 : 0;
        }
    }

    private static String formatEvent(TagEvent event) {
        Epc epc = event.epc();
        String place = (event.fromZone() == null ? "" : event.fromZone() + " → ")
                + requireNonNullElse(event.zone(), event.reader());
        String item = epc == null ? event.tagType() + " card" : "GTIN " + epc.gtin() + " serial " + epc.serial();
        return ColumnFormatter.formatRow(
                List.of(
                        "",
                        TIME.format(event.time()),
                        event.type().toString(),
                        place,
                        item,
                        event.tagId().toString()),
                0,
                8,
                8,
                12,
                31);
    }
}
