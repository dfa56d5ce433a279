package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.impl.engine.DefaultExecutorServiceManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Tests that the component uses platform threads even when Camel uses virtual threads. */
class PlatformThreadsTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    /**
     * Checks that the component creates its own threads. It needs platform threads, and Camel might give it virtual
     * ones. This test also runs on a JDK without virtual threads.
     */
    @Test
    void theComponentCreatesItsOwnThreadsWithCamelsNames() throws Exception {
        Set<String> requestedThreads = ConcurrentHashMap.newKeySet();
        Set<String> routeThreads = ConcurrentHashMap.newKeySet();
        CamelContext camel = fixture.closeAfterTest(new DefaultCamelContext());
        camel.setExecutorServiceManager(new DefaultExecutorServiceManager(camel) {
            @Override
            public Thread newThread(String name, Runnable task) {
                requestedThreads.add(name);
                return super.newThread(name, task);
            }
        });
        camel.getExecutorServiceManager().setThreadNamePattern("own-#name#");
        String uri = fixture.serveTcp(new MmReader().add(Gen2Tag.of(SGTIN)));
        RouteBuilder.addRoutes(
                camel,
                routes -> routes.from(uri)
                        .process(exchange ->
                                routeThreads.add(Thread.currentThread().getName())));

        camel.start();

        awaitUntil(() -> !routeThreads.isEmpty());
        assertThat(requestedThreads).isEmpty();
        assertThat(Thread.getAllStackTraces().keySet())
                .map(Thread::getName)
                .contains("own-RfidWorker", "own-RfidTicker", "own-RfidLoop");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    @EnabledForJreRange(min = JRE.JAVA_21)
    void serialAndTcpReadersAreReadWithVirtualThreadsAndOneCarrier(@TempDir Path folder) throws Exception {
        List<String> uris = List.of(
                fixture.serveSerial(new MmReader().add(Gen2Tag.of(SGTIN))),
                fixture.serveSerial(new MmReader().add(Gen2Tag.of(SGTIN))) + "?spoolDirectory="
                        + folder.resolve("spool"),
                fixture.serveTcp(new MmReader().add(Gen2Tag.of(SGTIN))));

        try (ChildJvm child = new ChildJvm(folder, 128, VirtualThreads.class, uris.toArray())) {
            assertThat(child.awaitLine("all read:")).isEqualTo("true");
        }
    }

    /**
     * An application that reads from the URIs in its arguments, and passes each read through one of Camel's virtual
     * threads.
     */
    static final class VirtualThreads {
        public static void main(String[] uris) throws Exception {
            System.setProperty("camel.threads.virtual.enabled", "true");
            System.setProperty("jdk.virtualThreadScheduler.parallelism", "1");
            CamelContext camel = new DefaultCamelContext();
            Set<String> read = ConcurrentHashMap.newKeySet();
            CountDownLatch unread = new CountDownLatch(uris.length);
            for (String uri : uris) {
                RouteBuilder.addRoutes(
                        camel,
                        routes -> routes.from(uri).threads(1).process(exchange -> {
                            if (read.add(uri)) {
                                unread.countDown();
                            }
                        }));
            }
            camel.start();
            System.out.println("all read: " + unread.await(60, TimeUnit.SECONDS));
            ChildJvm.awaitParent();
        }
    }
}
