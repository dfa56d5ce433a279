package io.github.camelrfid.benchmarks.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** A gateway's JVM. Its input is a {@link Side} in JSON, then {@link Order}s; it ends with its input. */
public final class GatewayMain {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private final Tally tally = new Tally();
    private final Stopwatch stopwatch;
    private final Workload workload;

    /** Kept, as the JVM forgets what a thread that has ended allocated. */
    private final Map<Long, Long> allocatedByThread = new HashMap<>();

    private GatewayMain(Side side) {
        stopwatch = new Stopwatch(side.from().size());
        workload = switch (side.kind()) {
            case ROUTES, TIMED_ROUTES, MEMORY -> new Routes(side, tally, stopwatch);
            case SOCKET -> new SocketLoop(side.number(), tally);
            case TRACKER -> new Shelf(side.number(), tally);
        };
    }

    public static void main(String[] args) {
        try (BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
            GatewayMain gateway = new GatewayMain(JSON.readValue(in.readLine(), Side.class));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                String[] words = line.split(" ", 2);
                System.out.println(Order.ANSWER
                        + JSON.writeValueAsString(gateway.obey(Order.valueOf(words[0]), Long.parseLong(words[1]))));
            }
        } catch (Exception | Error e) {
            LoggerFactory.getLogger(GatewayMain.class).error("The gateway failed", e);
            System.exit(1);
        }
        System.exit(0);
    }

    private Object obey(Order order, long number) throws Exception {
        switch (order) {
            case START -> workload.start();
            case STOP -> workload.stop();
            case FEED -> workload.feed(number);
            case AWAIT -> tally.await(number);
            case COLLECT -> ManagementFactory.getMemoryMXBean().gc();
            case USAGE -> {
                return usage();
            }
            case ARRIVALS -> {
                return stopwatch.take();
            }
        }
        return tally.count();
    }

    private Usage usage() {
        long[] ids = threads.getAllThreadIds();
        long[] allocated = threads.getThreadAllocatedBytes(ids);
        for (int i = 0; i < ids.length; i++) {
            allocatedByThread.merge(ids[i], Math.max(0, allocated[i]), Math::max);
        }
        return new Usage(
                tally.count(),
                System.nanoTime(),
                allocatedByThread.values().stream().mapToLong(Long::longValue).sum(),
                system.getProcessCpuTime(),
                ids.length,
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
}
