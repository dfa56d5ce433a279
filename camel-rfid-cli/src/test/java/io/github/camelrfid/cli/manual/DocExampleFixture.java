package io.github.camelrfid.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.PseudoTerminal;
import io.github.camelrfid.simulator.Rs485Bus;
import io.github.camelrfid.simulator.SimulatedDevice;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.condition.OS;

/**
 * Replaces the reader addresses in the manual's examples with simulated readers, and the file names with temporary
 * files.
 */
final class DocExampleFixture implements AutoCloseable {
    private static final Pattern URI = Pattern.compile("rfid:/*(\\w+):(\\w+):?([^?]*)(\\?.*)?");
    private static final Pattern PATH_OPTION =
            Pattern.compile("(spoolDirectory=|presenceDirectory=|config=(?:file(?::|%3A))?)([^&]+)");

    private static final int DOOR_STEPS = 25;

    private final Path folder;
    private final Map<String, String> links = new HashMap<>();
    private final List<Runnable> closers = new ArrayList<>();

    DocExampleFixture(Path folder) {
        this.folder = folder;
    }

    /** Returns the URI with its address replaced by that of a local simulated reader, and its paths by temporary paths. */
    String uri(String written) {
        if (written.startsWith("rfid-spool:")) {
            String[] parts = written.split("(?=\\?)", 2);
            return "rfid-spool:" + folder.resolve(parts[0].replaceAll("\\W+", "-"))
                    + (parts.length > 1 ? parts[1] : "");
        }
        Matcher uri = URI.matcher(written);
        assertThat(uri.matches()).as("%s is a URI", written).isTrue();
        String protocol = uri.group(1);
        String transport = uri.group(2);
        String options = PATH_OPTION
                .matcher(uri.group(4) == null ? "" : uri.group(4))
                .replaceAll(option -> "$1" + Matcher.quoteReplacement(file(option.group(2))));
        if (transport.equals("listen")) {
            return "rfid:" + protocol + ":listen:127.0.0.1:" + freePort() + options;
        }
        String name = uri.group(3).isEmpty() ? "default" : uri.group(3).replaceAll("[^\\w-]", "-");
        SimulatedReader reader = Simulator.reader(protocol, name);
        if (options.matches(".*source=(push|database).*")) {
            reader.readContinuously(true);
        }
        if (options.contains("presenceGroup=") && !protocol.equals("rrhf")) {
            // Give each reader a different tag, so that every route receives an event. If all readers of a presence
            // group saw the same tag, only one of their routes would get its events.
            reader.add(Gen2Tag.of(CliRun.epc(links.size())));
        }
        if (options.contains("emit=passages")) {
            carryTagsThroughDoor(reader, !options.contains("zone=inside"), !options.contains("zone=outside"));
        }
        if (options.contains("allowUnaddressed=true") && protocol.equals("rrhf")) {
            reader.clear().add(Iso15693Tag.icode("E004015012345678"));
        }
        SimulatedDevice device = options.contains("readerAddress=") ? bus() : reader;
        return links.computeIfAbsent(protocol + transport + name, absent -> link(device, transport, name)) + options;
    }

    /**
     * Simulates two tags that pass a door, one inwards and one outwards. Each request to the reader moves them one
     * step. Antenna 1 is outside the door, and antenna 2 is inside.
     */
    private static void carryTagsThroughDoor(SimulatedReader reader, boolean coversOutside, boolean coversInside) {
        AtomicInteger position = new AtomicInteger(-DOOR_STEPS);
        reader.onRequest(request -> {
            int step = position.getAndIncrement();
            reader.clear();
            for (int direction : step <= DOOR_STEPS ? List.of(1, -1) : List.<Integer>of()) {
                String epc = CliRun.epc(1000 + direction);
                if (coversOutside) {
                    reader.add(Gen2Tag.of(epc).antenna(1).rssiDbm(-60 - direction * step));
                }
                if (coversInside) {
                    reader.add(Gen2Tag.of(epc).antenna(2).rssiDbm(-60 + direction * step));
                }
            }
        });
    }

    private static SimulatedDevice bus() {
        return Rs485Bus.of(
                Simulator.mm("first").readerAddress(1), Simulator.mm("second").readerAddress(2));
    }

    private String link(SimulatedDevice device, String transport, String name) {
        if (transport.equals("serial") && OS.LINUX.isCurrentOs()) {
            PseudoTerminal port = device.openPty();
            closers.add(port::close);
            return port.uri();
        }
        if (transport.equals("tcp") || transport.equals("serial")) {
            TcpServer server = device.serveTcp();
            closers.add(server::close);
            return server.uri();
        }
        assertThat(transport).isIn("usb", "sim");
        return "rfid:" + device.protocol() + ":sim:" + name;
    }

    /** Returns the address of a simulated reader, to replace the argument of {@code rfid probe}. */
    String address(String written) {
        String transport = written.startsWith("/") || written.startsWith("COM") ? "serial" : "tcp";
        return uri("rfid:mm:" + transport + ":" + written).split(":", 4)[3];
    }

    private static int freePort() {
        try (TcpServer server = new MmReader().serveTcp()) {
            return server.port();
        }
    }

    /** Returns a temporary path for a file name. Input files are created with sample content that suits their extension. */
    String file(String written) {
        String name = written.replaceAll(".*(/|%2F)", "");
        Path file = folder.resolve(name);
        try {
            if (name.equals("epcs.txt")) {
                Files.writeString(file, CliRun.SGTIN + "\n");
            } else if (name.equals("reads.csv")) {
                Files.writeString(file, "millis,epc,antenna,rssi\n0," + CliRun.SGTIN + ",1,-50\n");
            } else if (name.equals("reads.jsonl")) {
                Files.writeString(file, "{\"time\":\"2026-01-05T08:00:00Z\",\"tagId\":\"3000\",\"antenna\":1}\n");
            } else if (name.equals("items.csv")) {
                Files.writeString(file, "gtin,serial\n80614141123458,6789\n");
            } else if (name.endsWith(".txt")) {
                Files.writeString(file, "# camel-rfid recording 1 mm\n0.010 > 7C FF FF 20 00 00 66\n");
            } else if (name.endsWith(".jsonl")) {
                Files.writeString(file, "{\"operation\":\"info\"}\n");
            } else if (name.endsWith(".json")) {
                Files.writeString(file, "{\"powerDbm\":20}");
            } else if (name.endsWith(".bin")) {
                Files.write(file, new byte[3000]);
            } else if (name.equals("site.yaml")) {
                Files.writeString(file, """
                        http: {port: 0}
                        readers: {dock: 'rfid:mm:sim?ids=FF*'}
                        outputs: {erp: 'http://127.0.0.1:%d/'}
                        """.formatted(freePort()));
            } else if (name.endsWith(".yaml")) {
                Files.writeString(file, "- from: {uri: 'rfid:mm:sim', steps: [{log: read}]}");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toString().replace('\\', '/');
    }

    @Override
    public void close() {
        closers.forEach(Runnable::run);
        Simulator.reset();
    }
}
