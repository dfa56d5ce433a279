package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.GatewayProcess;
import io.github.camelrfid.benchmarks.gateway.ResourceUsage;
import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import io.github.camelrfid.benchmarks.load.PushingStubReader;
import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.function.IntFunction;

/** Sends reads to the child JVM under test as fast as that JVM can process them, and measures the throughput. */
final class SaturationLoad implements BenchmarkHarness.Trial<ThroughputResult> {
    @FunctionalInterface
    private interface Burst {
        void send() throws IOException;
    }

    private static final int BURSTS_IN_BACKLOG = 40;

    final GatewayProcess gateway;

    private final RunProfile profile;
    private final int burstSize;
    private final Burst burst;
    private long sent;

    private SaturationLoad(GatewayProcess gateway, RunProfile profile, int burstSize, Burst burst) {
        this.gateway = gateway;
        this.profile = profile;
        this.burstSize = burstSize;
        this.burst = burst;
    }

    /** Creates a load that one stub reader pushes over TCP. The function receives the reader's port. */
    static SaturationLoad fromReader(BenchmarkHarness harness, IntFunction<WorkloadSpec> specForPort)
            throws IOException {
        int reads = harness.profile.burstSize();
        return fromReader(harness, reads, reads, BenchmarkHarness.DEFAULT_HEAP_MEGABYTES, specForPort);
    }

    /** Creates a load whose bursts have {@code reads} reads of {@code tags} different tags. */
    static SaturationLoad fromReader(
            BenchmarkHarness harness, int reads, int tags, int heapMegabytes, IntFunction<WorkloadSpec> specForPort)
            throws IOException {
        PushingStubReader reader = harness.register(PushingStubReader.open());
        WorkloadSpec spec = specForPort.apply(reader.port());
        GatewayProcess gateway = harness.launch(spec, heapMegabytes);
        gateway.start();
        // The component cannot pause a link while it waits for a reply, so it would drop a burst that came during its
        // setup.
        Timing.await(
                "the gateway has connected",
                spec.from().get(0).startsWith("rfid:") ? reader::isSetUp : reader::isConnected);
        byte[] frames = ReaderFrames.mmPushes(reads, tags);
        ByteBuffer direct = ByteBuffer.allocateDirect(frames.length).put(frames);
        return new SaturationLoad(gateway, harness.profile, reads, () -> reader.push(direct.rewind()));
    }

    /** Creates a load of prepared reports. A simulated LLRP reader sends them, and answers the driver's requests. */
    static SaturationLoad fromLlrpReader(BenchmarkHarness harness, String name) throws IOException {
        LlrpReader reader = new LlrpReader();
        TcpServer server = reader.serveTcp();
        harness.<Closeable>register(server::close);
        GatewayProcess gateway = harness.launch(WorkloadSpec.route(name, server.uri() + "?source=push"));
        gateway.start();
        Timing.await("the gateway has started its inventory", reader::isReading);
        byte[] reports = ReaderFrames.llrpReports(
                harness.profile.burstSize(), reader.roSpecIds().get(0), Instant.now());
        return new SaturationLoad(gateway, harness.profile, harness.profile.burstSize(), () -> reader.send(reports));
    }

    static SaturationLoad fromMemory(BenchmarkHarness harness, WorkloadSpec spec) throws IOException {
        GatewayProcess gateway = harness.launch(spec);
        gateway.start();
        int reads = harness.profile.burstSize();
        return new SaturationLoad(gateway, harness.profile, reads, () -> gateway.feed(reads));
    }

    /**
     * Runs one trial. The sender stays one or two bursts of reads ahead of the JVM under test, so that JVM always has
     * input. The sender goes no further ahead, because a {@code netty:} route applies no back pressure: the extra reads
     * would fill the JVM's heap and distort the measurement.
     */
    @Override
    public ThroughputResult run() throws IOException {
        ResourceUsage before = gateway.usage();
        long end = System.nanoTime() + profile.trialDuration().toNanos();
        do {
            burst.send();
            gateway.await(sent);
            sent += burstSize;
        } while (System.nanoTime() - end < 0);
        gateway.await(sent);
        return ThroughputResult.between(before, gateway.usage());
    }

    /** Runs one trial in which a large backlog is written as fast as TCP accepts it. */
    ThroughputResult runBacklog() throws IOException {
        ResourceUsage before = gateway.usage();
        for (int i = 0; i < BURSTS_IN_BACKLOG; i++) {
            burst.send();
            sent += burstSize;
        }
        gateway.await(sent);
        return ThroughputResult.between(before, gateway.usage());
    }

    /** Stops the JVM under test, checks that it counted as many reads as were sent, and returns that number. */
    long finish() throws IOException {
        gateway.requireCount(sent, gateway.stop());
        return sent;
    }
}
