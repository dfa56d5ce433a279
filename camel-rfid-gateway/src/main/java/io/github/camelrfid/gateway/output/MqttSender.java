package io.github.camelrfid.gateway.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.gateway.site.OutputDestination;
import io.github.camelrfid.gateway.site.OutputSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import javax.net.ssl.SSLException;
import org.apache.camel.component.paho.mqtt5.PahoMqtt5Component;
import org.apache.camel.component.paho.mqtt5.PahoMqtt5Constants;
import org.apache.camel.component.paho.mqtt5.PahoMqtt5Endpoint;
import org.eclipse.paho.mqttv5.client.MqttClientException;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.MqttReturnCode;
import org.eclipse.paho.mqttv5.common.packet.UserProperty;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes one MQTT message with QoS 1 for each event, and keeps a retained status message up to date. */
final class MqttSender implements EventSender {
    private static final Logger LOG = LoggerFactory.getLogger(MqttSender.class);
    private static final int TIMEOUT_SECONDS = 10;
    private static final int KEEP_ALIVE_SECONDS = 20;
    private static final Set<Integer> HANDSHAKE_FAILURES = Set.of(
            (int) MqttClientException.REASON_CODE_CONNECTION_LOST,
            MqttException.REASON_CODE_INVALID_RETURN_CODE,
            MqttException.REASON_CODE_MALFORMED_PACKET,
            MqttReturnCode.RETURN_CODE_UNSUPPORTED_PROTOCOL_VERSION);

    private final OutputSettings settings;
    private final OutputDestination.Mqtt broker;
    private final EndpointClient client;
    private final PipelinedMqttClient mqtt;
    private final PahoMqtt5Endpoint endpoint;

    MqttSender(OutputSettings settings, OutputDestination.Mqtt broker, String gatewayId, EndpointClient client)
            throws Exception {
        this.settings = settings;
        this.broker = broker;
        this.client = client;
        this.mqtt = new PipelinedMqttClient(
                (broker.secure() ? "ssl://" : "tcp://") + broker.server(),
                requireNonNullElse(broker.clientId(), "rfid-" + gatewayId + "-" + settings.name()),
                Duration.ofSeconds(TIMEOUT_SECONDS));
        this.endpoint = client.create(new PahoMqtt5Component(), "paho-mqtt5:events?qos=1", PahoMqtt5Endpoint.class);
        endpoint.setClient(mqtt);
    }

    @Override
    public void connect() throws Exception {
        if (mqtt.isConnected()) {
            return;
        }
        MqttConnectionOptions options = new MqttConnectionOptions();
        options.setConnectionTimeout(TIMEOUT_SECONDS);
        options.setKeepAliveInterval(KEEP_ALIVE_SECONDS);
        options.setWill(broker.statusTopic(), status("offline"));
        if (settings.user() != null) {
            options.setUserName(settings.user());
        }
        if (settings.password() != null) {
            options.setPassword(settings.password().getBytes(UTF_8));
        }
        if (settings.tls() != null) {
            options.setSocketFactory(settings.tls().toSslContext().getSocketFactory());
        }
        try {
            mqtt.connect(options);
        } catch (MqttException e) {
            if (!isHandshakeFailure(e)) {
                throw e;
            }
            // Do not attach e as the cause. The gateway's status shows only the message of an error's root cause, so
            // the user would not see the advice below.
            throw new IOException("The broker did not accept an MQTT 5 connection (" + FailureMessages.describe(e)
                    + "). Check that it supports MQTT 5, and whether its port needs mqtt:// or mqtts://");
        }
        publishStatus("online");
    }

    /**
     * Returns whether the failure suggests a broker without MQTT 5. Such a broker closes the connection, or answers
     * with a packet that the client cannot parse.
     */
    private static boolean isHandshakeFailure(MqttException failure) {
        return failure.getCause() instanceof ExecutionException wrapper
                && wrapper.getCause() instanceof MqttException cause
                && !(cause.getCause() instanceof SSLException)
                && HANDSHAKE_FAILURES.contains(cause.getReasonCode());
    }

    @Override
    public int send(List<RfidEvent> events) throws Exception {
        for (RfidEvent event : events) {
            client.send(
                    endpoint,
                    settings.format().write(event).getBytes(UTF_8),
                    Map.of(
                            PahoMqtt5Constants.CAMEL_PAHO_OVERRIDE_TOPIC,
                            broker.topic().topicOf(event),
                            PahoMqtt5Constants.CAMEL_PAHO_MSG_PROPERTIES,
                            properties()));
        }
        mqtt.awaitAcknowledgements();
        return events.size();
    }

    /** Each message needs its own properties, because the client stores the message's topic alias in them. */
    private MqttProperties properties() {
        MqttProperties properties = new MqttProperties();
        properties.setContentType(settings.format().contentType());
        properties.setUserProperties(settings.headers().entrySet().stream()
                .map(header -> new UserProperty(header.getKey(), header.getValue()))
                .toList());
        return properties;
    }

    private void publishStatus(String status) throws MqttException {
        try {
            mqtt.publish(broker.statusTopic(), status(status));
            mqtt.awaitAcknowledgements();
        } catch (EventRefusedException e) {
            LOG.warn(
                    "The {} cannot publish its status: {}. Allow the topic {}, or set statusTopic",
                    settings,
                    e.getMessage(),
                    broker.statusTopic());
        }
    }

    private static MqttMessage status(String status) {
        return new MqttMessage(("{\"status\":\"" + status + "\"}").getBytes(UTF_8), 1, true, new MqttProperties());
    }

    /**
     * Publishes the status "offline" and disconnects. The MQTT last will also says "offline", but the broker publishes
     * it only if the connection breaks, and not after a normal disconnect.
     */
    @Override
    public void close() throws MqttException {
        try {
            if (mqtt.isConnected()) {
                publishStatus("offline");
            }
        } finally {
            mqtt.disconnect();
        }
    }
}
