package io.github.camelrfid.gateway.output;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttActionListener;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.MqttClient;
import org.eclipse.paho.mqttv5.client.MqttClientException;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The client that Camel's MQTT producer publishes with. It sends several messages before it waits for their
 * acknowledgements. Paho's own blocking client is unsuitable: it waits a round trip for each message, and reports
 * success even if the broker's acknowledgement refuses the message.
 *
 * <p>Each connection uses a new Paho client, so that no unacknowledged message or topic alias outlives its connection.
 * Only one thread may use an instance.
 */
final class PipelinedMqttClient extends MqttClient {
    private static final Logger LOG = LoggerFactory.getLogger(PipelinedMqttClient.class);
    private static final int MAX_UNACKNOWLEDGED = 100;
    private static final int FIRST_FAILURE_CODE = 0x80;
    private static final long DISCONNECT_MILLIS = 500;

    private final long timeoutMillis;
    private final Deque<Acknowledgement> unacknowledged = new ArrayDeque<>();
    private @Nullable MqttAsyncClient connection;
    private @Nullable String refusal;
    private int maxUnacknowledged;
    private long maxPacketBytes;

    PipelinedMqttClient(String serverUri, String clientId, Duration timeout) throws MqttException {
        super(serverUri, clientId, new MemoryPersistence());
        this.timeoutMillis = timeout.toMillis();
    }

    @Override
    public boolean isConnected() {
        return connection != null && connection.isConnected();
    }

    @Override
    public void connect(MqttConnectionOptions options) throws MqttException {
        disconnect();
        connection = new MqttAsyncClient(getServerURI(), getClientId(), new MemoryPersistence());
        Acknowledgement connected = new Acknowledgement();
        connection.connect(options, null, connected);
        MqttProperties limits = await(connected).getResponseProperties();
        maxUnacknowledged =
                Math.min(MAX_UNACKNOWLEDGED, requireNonNullElse(limits.getReceiveMaximum(), MAX_UNACKNOWLEDGED));
        maxPacketBytes = requireNonNullElse(limits.getMaximumPacketSize(), Long.MAX_VALUE);
    }

    /** Returns before the message is acknowledged. Call {@link #awaitAcknowledgements} after the last message. */
    @Override
    public void publish(String topic, MqttMessage message) throws MqttException {
        if (message.getPayload().length > maxPacketBytes) {
            refusal = "An event is larger than the broker's limit of " + maxPacketBytes + " bytes";
        }
        while (unacknowledged.size() >= maxUnacknowledged) {
            awaitOldest();
        }
        // Once the broker has refused a message, skip the rest of the batch, because the whole batch will be sent
        // again.
        if (refusal == null) {
            try {
                Acknowledgement acknowledgement = new Acknowledgement();
                requireNonNull(connection).publish(topic, message, null, acknowledgement);
                unacknowledged.add(acknowledgement);
            } catch (MqttException e) {
                disconnect();
                throw e;
            }
        }
    }

    /** Waits until the broker has acknowledged all messages, and fails if it has refused one. */
    void awaitAcknowledgements() throws MqttException, EventRefusedException {
        while (!unacknowledged.isEmpty()) {
            awaitOldest();
        }
        String reason = refusal;
        refusal = null;
        if (reason != null) {
            throw new EventRefusedException(reason);
        }
    }

    private void awaitOldest() throws MqttException {
        IMqttToken token = await(unacknowledged.remove());
        for (int code : requireNonNullElse(token.getResponse().getReasonCodes(), new int[0])) {
            if (code >= FIRST_FAILURE_CODE) {
                refusal = "The broker refused a message: " + new MqttException(code).getMessage();
            }
        }
    }

    private IMqttToken await(Acknowledgement acknowledgement) throws MqttException {
        try {
            return acknowledgement.token.get(timeoutMillis, TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException | InterruptedException e) {
            disconnect();
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            throw e instanceof TimeoutException
                    ? new MqttException(MqttClientException.REASON_CODE_CLIENT_TIMEOUT)
                    : new MqttException(e);
        }
    }

    /**
     * Receives the broker's answer to one request. The client waits for this listener instead of Paho's own token,
     * because that token completes before Paho has lowered its count of unacknowledged messages. Publishing the next
     * message at that moment could exceed the broker's limit on that count.
     */
    private static final class Acknowledgement implements MqttActionListener {
        final CompletableFuture<IMqttToken> token = new CompletableFuture<>();

        @Override
        public void onSuccess(IMqttToken completed) {
            token.complete(completed);
        }

        @Override
        public void onFailure(IMqttToken failed, Throwable failure) {
            token.completeExceptionally(failure);
        }
    }

    @Override
    public void disconnect() {
        MqttAsyncClient closing = connection;
        connection = null;
        refusal = null;
        unacknowledged.clear();
        if (closing != null) {
            try {
                closing.disconnectForcibly(0, DISCONNECT_MILLIS, closing.isConnected());
                closing.close(true);
            } catch (MqttException e) {
                LOG.debug("Cannot close the connection to {}: {}", getServerURI(), e.toString());
            }
        }
    }
}
