package io.github.camelrfid.benchmarks.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * The entry point of the child JVM that a benchmark measures. It reads a {@link WorkloadSpec} as JSON from standard
 * input, then executes {@link ChildJvmCommand}s, and exits when the input ends.
 */
public final class WorkloadMain {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private final ReadCounter counter = new ReadCounter();
    private final LatencyRecorder latencyRecorder;
    private final Workload workload;

    /**
     * The bytes that each thread has allocated. The values are kept here because the JVM does not report them for
     * threads that have ended.
     */
    private final Map<Long, Long> allocatedByThread = new HashMap<>();

    private WorkloadMain(WorkloadSpec spec) {
        latencyRecorder = new LatencyRecorder(spec.from().size());
        workload = switch (spec.kind()) {
            case ROUTES, TIMED_ROUTES, MEMORY -> new RouteWorkload(spec, counter, latencyRecorder);
            case SOCKET -> new SocketPollerWorkload(spec.number(), counter);
            case TRACKER -> new PresenceWorkload(spec.number(), counter);
        };
    }

    public static void main(String[] args) {
        try (BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
            WorkloadMain main = new WorkloadMain(JSON.readValue(in.readLine(), WorkloadSpec.class));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                String[] words = line.split(" ", 2);
                System.out.println(ChildJvmCommand.REPLY_PREFIX
                        + JSON.writeValueAsString(
                                main.execute(ChildJvmCommand.valueOf(words[0]), Long.parseLong(words[1]))));
            }
        } catch (Exception | Error e) {
            LoggerFactory.getLogger(WorkloadMain.class).error("The workload failed", e);
            System.exit(1);
        }
        System.exit(0);
    }

    private Object execute(ChildJvmCommand command, long number) throws Exception {
        switch (command) {
            case START -> workload.start();
            case STOP -> workload.stop();
            case FEED -> workload.feed(number);
            case AWAIT -> counter.await(number);
            case GC -> ManagementFactory.getMemoryMXBean().gc();
            case USAGE -> {
                return usage();
            }
            case LATENCY -> {
                return latencyRecorder.takeReport();
            }
        }
        return counter.count();
    }

    private ResourceUsage usage() {
        long[] ids = threads.getAllThreadIds();
        long[] allocated = threads.getThreadAllocatedBytes(ids);
        for (int i = 0; i < ids.length; i++) {
            allocatedByThread.merge(ids[i], Math.max(0, allocated[i]), Math::max);
        }
        return new ResourceUsage(
                counter.count(),
                System.nanoTime(),
                allocatedByThread.values().stream().mapToLong(Long::longValue).sum(),
                system.getProcessCpuTime(),
                ids.length,
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
                system instanceof UnixOperatingSystemMXBean unix ? unix.getOpenFileDescriptorCount() : 0);
    }
}
