package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.PushingStubReader;
import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.benchmarks.workload.ResourceUsage;
import io.github.camelrfid.benchmarks.workload.WorkloadProcess;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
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

    final WorkloadProcess workload;

    private final BenchmarkSettings settings;
    private final int burstSize;
    private final Burst burst;
    private long sent;

    private SaturationLoad(WorkloadProcess workload, BenchmarkSettings settings, int burstSize, Burst burst) {
        this.workload = workload;
        this.settings = settings;
        this.burstSize = burstSize;
        this.burst = burst;
    }

    /**
     * Creates a load that one stub reader pushes over TCP. The function {@code specForPort} is given the reader's port,
     * and returns the route to measure.
     */
    static SaturationLoad fromReader(BenchmarkHarness harness, IntFunction<WorkloadSpec> specForPort)
            throws IOException {
        int reads = harness.settings.burstSize();
        return fromReader(harness, reads, reads, BenchmarkHarness.DEFAULT_HEAP_MEGABYTES, specForPort);
    }

    /** Creates a load in which a stub reader pushes {@code reads} reads at a time, of {@code tags} different tags. */
    static SaturationLoad fromReader(
            BenchmarkHarness harness, int reads, int tags, int heapMegabytes, IntFunction<WorkloadSpec> specForPort)
            throws IOException {
        PushingStubReader reader = harness.register(PushingStubReader.open());
        WorkloadSpec spec = specForPort.apply(reader.port());
        WorkloadProcess workload = harness.launch(spec, heapMegabytes);
        workload.start();
        // Send no reads until the component has set the reader up. While the component waits for the reply to a setup
        // command, it must keep reading the socket. A burst of reads would then overflow its queue.
        Timing.await(
                "the workload has connected",
                spec.from().get(0).startsWith("rfid:") ? reader::isSetUp : reader::isConnected);
        byte[] frames = ReaderFrames.mmPushes(reads, tags);
        ByteBuffer direct = ByteBuffer.allocateDirect(frames.length).put(frames);
        return new SaturationLoad(workload, harness.settings, reads, () -> reader.push(direct.rewind()));
    }

    /**
     * Creates a load in which a simulated LLRP reader sends tag reports that were encoded in advance. The simulated
     * reader also answers the component's requests.
     */
    static SaturationLoad fromLlrpReader(BenchmarkHarness harness, String name) throws IOException {
        LlrpReader reader = new LlrpReader();
        TcpServer server = reader.serveTcp();
        harness.<Closeable>register(server::close);
        WorkloadProcess workload = harness.launch(WorkloadSpec.route(name, server.uri() + "?source=push"));
        workload.start();
        Timing.await("the workload has started its inventory", reader::isReading);
        byte[] reports = ReaderFrames.llrpReports(
                harness.settings.burstSize(), reader.roSpecIds().get(0), Instant.now());
        return new SaturationLoad(workload, harness.settings, harness.settings.burstSize(), () -> reader.send(reports));
    }

    static SaturationLoad fromMemory(BenchmarkHarness harness, WorkloadSpec spec) throws IOException {
        WorkloadProcess workload = harness.launch(spec);
        workload.start();
        int reads = harness.settings.burstSize();
        return new SaturationLoad(workload, harness.settings, reads, () -> workload.feed(reads));
    }

    /**
     * Runs one trial. The sender keeps one or two bursts of reads waiting for the JVM under test, so that this JVM is
     * never idle. More waiting reads would distort the measurement of a {@code netty:} route, which applies no back
     * pressure and would fill its heap with them.
     */
    @Override
    public ThroughputResult run() throws IOException {
        ResourceUsage before = workload.usage();
        long end = System.nanoTime() + settings.trialDuration().toNanos();
        do {
            burst.send();
            workload.await(sent);
            sent += burstSize;
        } while (System.nanoTime() - end < 0);
        workload.await(sent);
        return ThroughputResult.between(before, workload.usage());
    }

    /** Runs one trial that writes many reads as fast as TCP accepts them, without waiting for the JVM under test. */
    ThroughputResult runBacklog() throws IOException {
        ResourceUsage before = workload.usage();
        for (int i = 0; i < BURSTS_IN_BACKLOG; i++) {
            burst.send();
            sent += burstSize;
        }
        workload.await(sent);
        return ThroughputResult.between(before, workload.usage());
    }

    /** Stops the JVM under test, checks that it counted as many reads as were sent, and returns that number. */
    long finish() throws IOException {
        workload.requireCount(sent, workload.stop());
        return sent;
    }
}
