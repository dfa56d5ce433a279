package io.github.camelrfid.gateway.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.gateway.site.EventFormat;
import io.github.camelrfid.gateway.site.OutputDestination;
import io.github.camelrfid.gateway.site.OutputSettings;
import io.github.camelrfid.gateway.site.SiteFileSecrets;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.component.http.HttpComponent;
import org.apache.camel.component.http.HttpEndpoint;
import org.apache.hc.client5.http.classic.ExecChain;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.jspecify.annotations.Nullable;

/** Posts events to a webhook with Camel's HTTP component. */
final class WebhookClient {
    /** A redirect is not followed, because that would turn the POST into a GET, or send credentials to another host. */
    private static final String OPTIONS = "httpMethod=POST&throwExceptionOnFailure=false&copyHeaders=false"
            + "&connectTimeout=10000&soTimeout=30000&responseTimeout=30000&userAgent=camel-rfid";

    private static final int MAX_REPLY_BYTES = 4096;
    private static final int MAX_REASON_CHARS = 200;

    /**
     * A webhook's reply.
     *
     * @param reason the status and the beginning of the body, without secrets
     * @param retryAfter the header Retry-After, or null
     */
    record Reply(int status, String reason, @Nullable String retryAfter) {
        boolean isAccepted() {
            return status / 100 == 2;
        }

        /** Returns whether the webhook objects to the events themselves, so that a retry would not help. */
        boolean isRefused() {
            return status == 400 || status == 413 || status == 422;
        }
    }

    private final OutputSettings settings;
    private final SiteFileSecrets secrets;
    private final EndpointClient client;
    private final HttpEndpoint endpoint;
    private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    WebhookClient(
            OutputSettings settings, OutputDestination.Webhook webhook, SiteFileSecrets secrets, EndpointClient client)
            throws Exception {
        this.settings = settings;
        this.secrets = secrets;
        this.client = client;
        HttpComponent component = new HttpComponent();
        component.setRedirectHandlingDisabled(true);
        component.setAutomaticRetriesDisabled(true);
        component.setCookieManagementDisabled(true);
        component.setContentCompressionDisabled(true);
        component.setHttpClientConfigurer(
                builder -> builder.addExecInterceptorFirst("limit", WebhookClient::limitReply));
        if (settings.tls() != null) {
            component.setSslContextParameters(settings.tls().toSslContextParameters());
        }
        URI url = webhook.url();
        this.endpoint = client.create(
                component, url.getScheme() + "://" + url.getRawAuthority() + "?" + OPTIONS, HttpEndpoint.class);
        endpoint.setHttpUri(url);
        EventFormat format = settings.format();
        headers.put(
                Exchange.CONTENT_TYPE, settings.batchSize() == 1 ? format.contentType() : format.batchContentType());
        if (settings.user() != null) {
            byte[] credentials = (settings.user() + ":" + requireNonNullElse(settings.password(), "")).getBytes(UTF_8);
            String encoded = Base64.getEncoder().encodeToString(credentials);
            secrets.add(encoded);
            headers.put("Authorization", "Basic " + encoded);
        } else if (settings.token() != null) {
            headers.put("Authorization", "Bearer " + settings.token());
        }
        headers.putAll(settings.headers());
    }

    /**
     * Posts the events. If the output has {@code batchSize: 1}, the body is the event itself. Otherwise the body has
     * the batch format, such as a JSON array, even for one event.
     */
    Reply post(List<RfidEvent> events) throws Exception {
        EventFormat format = settings.format();
        String body = settings.batchSize() == 1 ? format.write(events.get(0)) : format.writeBatch(events);
        Message reply = client.send(endpoint, body.getBytes(UTF_8), headers);
        int status = reply.getHeader(Exchange.HTTP_RESPONSE_CODE, int.class);
        String text = secrets.mask(new String(requireNonNullElse(reply.getBody(byte[].class), new byte[0]), UTF_8))
                .replaceAll("\\s+", " ")
                .strip();
        String excerpt = TextUtils.printable(text.substring(0, Math.min(text.length(), MAX_REASON_CHARS)));
        return new Reply(
                status,
                "HTTP " + status + (text.isEmpty() ? "" : " (" + excerpt + ")"),
                reply.getHeader("Retry-After", String.class));
    }

    /**
     * Reads only the beginning of a reply's body, so that an endless reply can neither fill the memory nor block the
     * output.
     */
    private static ClassicHttpResponse limitReply(ClassicHttpRequest request, ExecChain.Scope scope, ExecChain chain)
            throws IOException, HttpException {
        ClassicHttpResponse response = chain.proceed(request, scope);
        if (response.getEntity() != null) {
            byte[] beginning = response.getEntity().getContent().readNBytes(MAX_REPLY_BYTES);
            if (beginning.length == MAX_REPLY_BYTES) {
                scope.execRuntime.discardEndpoint();
            }
            response.setEntity(new ByteArrayEntity(beginning, null));
        }
        return response;
    }
}
