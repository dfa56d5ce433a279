package io.github.camelrfid.gateway.output;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gateway.site.OutputDestination;
import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.gateway.site.TextFiles;
import io.github.camelrfid.gateway.site.TlsSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.camel.Message;
import org.apache.camel.component.kafka.DefaultKafkaClientFactory;
import org.apache.camel.component.kafka.KafkaComponent;
import org.apache.camel.component.kafka.KafkaConfiguration;
import org.apache.camel.component.kafka.KafkaConstants;
import org.apache.camel.component.kafka.KafkaEndpoint;
import org.apache.camel.support.DefaultMessage;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Sends one Kafka record for each event. The key is the tag's id, or the reader's name for an event without a tag. */
final class KafkaSender implements EventSender {
    /**
     * The options of the Kafka endpoint. The values of the first three gave the highest throughput in benchmarks. The
     * timeouts are short, so that a broker outage is noticed within seconds.
     */
    private static final String OPTIONS = "producerBatchSize=262144&compressionCodec=lz4&recordMetadata=false"
            + "&batchWithIndividualHeaders=true&requestRequiredAcks=all&enableIdempotence=true"
            + "&bufferMemorySize=16777216&maxBlockMs=10000&requestTimeoutMs=10000&deliveryTimeoutMs=20000"
            + "&workerPoolCoreSize=1&workerPoolMaxSize=1";

    private final OutputSettings settings;
    private final EndpointClient client;
    private final KafkaEndpoint endpoint;
    private final OutputDestination.Kafka destination;
    private volatile @Nullable FailFastProducer producer;

    KafkaSender(OutputSettings settings, OutputDestination.Kafka destination, EndpointClient client) throws Exception {
        this.settings = settings;
        this.client = client;
        this.destination = destination;
        this.endpoint = client.create(
                new KafkaComponent(), "kafka:" + destination.topic() + "?" + OPTIONS, KafkaEndpoint.class);
        KafkaConfiguration configuration = endpoint.getConfiguration();
        configuration.setBrokers(destination.brokers());
        endpoint.setKafkaClientFactory(new DefaultKafkaClientFactory() {
            @Override
            public Producer<Object, Object> getProducer(Properties properties) {
                properties.putAll(securityProperties(settings, destination));
                FailFastProducer created = new FailFastProducer(properties);
                producer = created;
                return created;
            }
        });
    }

    /**
     * Checks that the topic can be reached, by asking for its partitions. Only the first successful check is sure to
     * contact a broker, because Kafka's producer caches the partitions.
     */
    @Override
    public void connect() throws Exception {
        if (producer == null) {
            // An empty batch makes Camel create the producer, and sends nothing.
            send(List.of());
        }
        try {
            requireNonNull(producer).partitionsFor(destination.topic());
        } catch (TimeoutException e) {
            // Kafka's own message blames the topic, even if no broker has answered.
            throw new IOException("No broker answers, or the topic " + destination.topic()
                    + " does not exist. Check the addresses, the topic and the setting tls");
        }
    }

    @Override
    public int send(List<RfidEvent> events) throws Exception {
        try {
            client.send(endpoint, events.stream().map(this::toMessage).toList(), Map.of());
            return events.size();
        } catch (RecordTooLargeException e) {
            throw new EventRefusedException(String.valueOf(e.getMessage()));
        }
    }

    private Message toMessage(RfidEvent event) {
        Message message = new DefaultMessage(client.context());
        message.setBody(settings.format().write(event));
        message.setHeader(
                KafkaConstants.KEY, event instanceof TagEvent tag ? tag.tagId().toString() : event.reader());
        message.setHeader(RfidConstants.BROKER_TYPE, event.type().toString());
        message.setHeader(RfidConstants.BROKER_READER, event.reader());
        message.setHeader("content-type", settings.format().contentType());
        message.getHeaders().putAll(settings.headers());
        return message;
    }

    private static Map<String, String> securityProperties(
            OutputSettings settings, OutputDestination.Kafka destination) {
        Map<String, String> properties = new HashMap<>();
        TlsSettings tls = settings.tls();
        String user = settings.user();
        properties.put("security.protocol", (user == null ? "" : "SASL_") + (tls == null ? "PLAINTEXT" : "SSL"));
        if (user != null) {
            String module = destination.saslMechanism().equals("PLAIN") ? "plain.Plain" : "scram.Scram";
            properties.put("sasl.mechanism", destination.saslMechanism());
            properties.put(
                    "sasl.jaas.config",
                    "org.apache.kafka.common.security." + module + "LoginModule required username=" + quote(user)
                            + " password=" + quote(requireNonNull(settings.password())) + ";");
        }
        if (tls != null && tls.ca() != null) {
            properties.put("ssl.truststore.type", "PEM");
            properties.put("ssl.truststore.certificates", TextFiles.read(tls.ca()));
        }
        if (tls != null && tls.certificate() != null && tls.key() != null) {
            properties.put("ssl.keystore.type", "PEM");
            properties.put("ssl.keystore.certificate.chain", TextFiles.read(tls.certificate()));
            properties.put("ssl.keystore.key", TextFiles.read(tls.key()));
        }
        return properties;
    }

    private static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /**
     * Ends a batch at the first record that cannot be queued. While the brokers are unreachable, each record of the
     * batch would otherwise wait for {@code max.block.ms} in turn.
     */
    private static final class FailFastProducer extends KafkaProducer<Object, Object> {
        FailFastProducer(Properties properties) {
            super(properties);
        }

        @Override
        public Future<RecordMetadata> send(ProducerRecord<Object, Object> record, Callback callback) {
            Future<RecordMetadata> result = super.send(record, callback);
            try {
                if (result.isDone()) {
                    result.get();
                }
                return result;
            } catch (ExecutionException e) {
                throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }

        /**
         * Closes the producer without waiting for unacknowledged records. Their events are still queued on disk, and
         * will be sent again.
         */
        @Override
        public void close() {
            close(Duration.ZERO);
        }
    }
}
