package io.github.camelrfid.benchmarks.load;

import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.Closeable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * A set of simulated readers on loopback, and their endpoint URIs. Together, the URIs use every protocol and every
 * value of the option {@code source}, as well as presence events, batches and spools.
 */
public final class MixedReaderFleet implements Closeable {
    private static final int TAGS_PER_READER = 3;
    private static final String BATCHES = "&batchSize=100&batchInterval=1s";

    /**
     * The options for presence events. The component remembers up to {@code maxTags} departed tags, so its heap grows
     * until that limit is reached. The limit is low, so that the growth ends within minutes and is not mistaken for a
     * memory leak.
     */
    private static final String PRESENCE = "&emit=presence&maxTags=200";

    private final List<SimulatedReader> readers = new ArrayList<>();
    private final List<TcpServer> servers = new ArrayList<>();
    private final List<String> uris = new ArrayList<>();
    private int serial;

    /**
     * Starts the readers. Their endpoint URIs put the spool files and the saved presence state under {@code directory}.
     */
    public MixedReaderFleet(Path directory) {
        String storedPresence = PRESENCE + "&presenceDirectory=RAW(" + directory.resolve("presence") + ")";
        add(new SohReader(), "delay=500&emit=rounds");
        add(new SohReader().readContinuously(true), "delay=1000&source=database" + BATCHES);
        add(new MmReader(), "delay=500" + PRESENCE + WorkloadSpec.spoolOption(directory.resolve("mm")));
        add(new MmReader().readContinuously(true), "source=push");
        add(new RrhfReader(), "delay=500" + BATCHES);
        add(new RrhfReader().readContinuously(true), "source=push" + PRESENCE + BATCHES);
        add(slowLlrpReader(), "delay=500" + storedPresence);
        add(slowLlrpReader(), "source=push" + BATCHES + WorkloadSpec.spoolOption(directory.resolve("llrp")));
    }

    private static LlrpReader slowLlrpReader() {
        LlrpReader reader = new LlrpReader();
        reader.roundInterval(Duration.ofMillis(250));
        return reader;
    }

    private void add(SimulatedReader reader, String options) {
        TcpServer server = reader.serveTcp();
        readers.add(reader);
        servers.add(server);
        uris.add(server.uri() + "?" + options);
    }

    public List<String> uris() {
        return List.copyOf(uris);
    }

    /** Gives each reader a tag that has never been read, and takes its oldest tag away. */
    public void replaceOneTagOfEachReader() {
        for (SimulatedReader reader : readers) {
            List<SimulatedTag> tags = reader.tags();
            if (tags.size() >= TAGS_PER_READER) {
                reader.remove(tags.get(0));
            }
            serial++;
            reader.add(
                    reader instanceof RrhfReader
                            ? Iso15693Tag.icode("E0040150%08X".formatted(serial))
                            : Gen2Tag.of(HexFormat.of().formatHex(ReaderFrames.sgtin(serial))));
        }
    }

    public void powerOff() {
        readers.forEach(SimulatedReader::powerOff);
    }

    public void powerOn() {
        readers.forEach(SimulatedReader::powerOn);
    }

    public void disconnect() {
        readers.forEach(SimulatedReader::disconnect);
    }

    public boolean isConnected() {
        return readers.stream().allMatch(reader -> reader.openLinks() == 1);
    }

    /** Returns the total number of connections that the readers have accepted. */
    public long connections() {
        return readers.stream().mapToLong(SimulatedReader::totalLinks).sum();
    }

    @Override
    public void close() {
        servers.forEach(TcpServer::close);
        powerOff();
    }
}
