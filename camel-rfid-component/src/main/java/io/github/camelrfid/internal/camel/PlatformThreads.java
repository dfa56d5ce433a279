package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.netty.channel.nio.NioEventLoopGroup;
import java.util.concurrent.ThreadFactory;
import org.apache.camel.spi.ExecutorServiceManager;

/**
 * Creates the component's threads. They follow Camel's naming pattern, but are platform threads even if Camel is set to
 * use virtual threads. Calls to serial ports, USB devices and SQLite block in native code. A virtual thread would pin
 * its carrier thread during such a call, so a few readers could stop every other virtual thread in the JVM.
 */
public final class PlatformThreads {
    /**
     * The minimum number of event loops, even on a host with fewer cores. A tag read waits until its event loop has
     * served that loop's other sockets. More loops mean fewer sockets on each, and so a shorter wait when the CPU is
     * busy. With a thousand readers on two saturated cores, the median latency is four times higher with four loops
     * than with eight.
     */
    private static final int MIN_EVENT_LOOPS = 8;

    private PlatformThreads() {}

    public static SharedThreads create(ExecutorServiceManager manager) {
        return new SharedThreads(
                name -> factory(manager, name, true),
                () -> new NioEventLoopGroup(
                        Math.max(MIN_EVENT_LOOPS, Runtime.getRuntime().availableProcessors()),
                        factory(manager, "RfidLoop", false)));
    }

    private static ThreadFactory factory(ExecutorServiceManager manager, String name, boolean daemon) {
        return task -> {
            Thread thread = new Thread(task, manager.resolveThreadName(name));
            thread.setDaemon(daemon);
            return thread;
        };
    }
}
