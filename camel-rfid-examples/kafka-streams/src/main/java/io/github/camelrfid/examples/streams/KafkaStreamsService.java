package io.github.camelrfid.examples.streams;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.camel.support.service.ServiceSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;

/** Runs one Kafka Streams instance as a Camel service. Instances with the same application id share the partitions. */
final class KafkaStreamsService extends ServiceSupport {
    private final Properties settings = new Properties();
    private final List<String> topics;
    private final KafkaStreams streams;

    KafkaStreamsService(Map<String, String> settings, SiteConfiguration site) {
        this.topics = List.of(site.roundsTopic(), site.presenceTopic());
        this.settings.putAll(settings);
        // Events, state stores and offsets are committed in one transaction, so an instance that takes over neither
        // repeats nor skips an event.
        this.settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        this.streams = new KafkaStreams(PresenceTopology.of(site), this.settings);
        streams.setUncaughtExceptionHandler(failure -> StreamThreadExceptionResponse.REPLACE_THREAD);
    }

    @Override
    protected void doStart() throws InterruptedException, ExecutionException {
        try (Admin admin = Admin.create(settings)) {
            for (String topic : topics) {
                createIfMissing(admin, topic);
            }
        }
        streams.start();
    }

    private static void createIfMissing(Admin admin, String topic) throws InterruptedException, ExecutionException {
        try {
            if (!admin.listTopics().names().get().contains(topic)) {
                admin.createTopics(List.of(new NewTopic(topic, Optional.empty(), Optional.empty())))
                        .all()
                        .get();
            }
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
    }

    @Override
    protected void doStop() {
        streams.close(Duration.ofSeconds(30));
    }
}
