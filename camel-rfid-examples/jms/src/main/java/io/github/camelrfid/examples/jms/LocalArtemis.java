package io.github.camelrfid.examples.jms;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.camel.support.service.ServiceSupport;
import org.jspecify.annotations.Nullable;

/** An embedded Artemis broker on the loopback interface. It keeps its port and its messages across a restart. */
final class LocalArtemis extends ServiceSupport {
    private final Path directory;
    private final String url;
    private @Nullable EmbeddedActiveMQ broker;

    LocalArtemis(Path directory) throws IOException {
        this.directory = directory;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            this.url = "tcp://127.0.0.1:" + free.getLocalPort();
        }
    }

    String url() {
        return url;
    }

    @Override
    protected void doStart() throws Exception {
        Configuration configuration = new ConfigurationImpl()
                .addAcceptorConfiguration("loopback", url + "?protocols=CORE")
                .addAddressSetting(
                        "#",
                        new AddressSettings()
                                .setDeadLetterAddress(SimpleString.of("DLQ"))
                                .setAutoCreateDeadLetterResources(true)
                                .setExpiryAddress(SimpleString.of("Expired")))
                .setSecurityEnabled(false)
                .setJMXManagementEnabled(false)
                .setJournalType(JournalType.NIO)
                .setJournalFileSize(1 << 20)
                .setMaxDiskUsage(-1)
                // Store the delivery count before each delivery. Otherwise a request that was running when the broker
                // crashed would not be marked as redelivered.
                .setPersistDeliveryCountBeforeDelivery(true);
        configuration.setBrokerInstance(directory.toFile());
        broker = new EmbeddedActiveMQ().setConfiguration(configuration).start();
    }

    @Override
    protected void doStop() throws Exception {
        if (broker != null) {
            broker.stop();
            broker = null;
        }
    }
}
