package io.github.camelrfid.component;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.ReaderInitializer;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.PreparedOperation;
import io.github.camelrfid.internal.reader.command.ReaderTask;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.support.ResourceHelper;
import org.apache.camel.util.URISupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Loads and checks the option {@code config} when an endpoint starts, to apply it at each connect. */
final class ConfigResource {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigResource.class);
    private static final int MAX_BYTES = 1 << 20;
    private static final String OPERATION = "setConfig";

    private ConfigResource() {}

    /** With {@code shared}, several readers get the document. */
    static <D extends Driver> ReaderInitializer<D> setup(
            ReaderProtocol<D> protocol, String resource, boolean shared, CamelContext context) {
        PreparedOperation<D> plan;
        try {
            Map<String, Object> document = Json.readObject(TextUtils.decode(load(resource, context)));
            // So a request that was tried with the command line serves as it is.
            document.remove("operation", OPERATION);
            plan = protocol.operations()
                    .prepare(
                            OPERATION,
                            document,
                            new OperationContext("", false, false, shared, read -> true, done -> {}));
        } catch (IllegalArgumentException | InvalidRequestException e) {
            throw new IllegalArgumentException("Cannot use the config "
                    + TextUtils.quoted(URISupport.sanitizeUri(resource)) + ": " + e.getMessage());
        }
        ReaderTask<D> dialogue = ((PreparedOperation.Remote<D>) plan).task();
        return (driver, channel) -> {
            if (dialogue.run(driver, channel).get("changed") instanceof Map<?, ?> changed && !changed.isEmpty()) {
                LOG.info("The {} took its config: {}", channel.session(), Json.write(changed));
            }
        };
    }

    private static byte[] load(String resource, CamelContext context) {
        // Camel looks for a name without a scheme on the class path alone, and people mean a file too.
        try (InputStream stream = new File(resource).isFile()
                ? new FileInputStream(resource)
                : ResourceHelper.resolveMandatoryResourceAsInputStream(context, resource)) {
            byte[] bytes = stream.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IllegalArgumentException("it is larger than 1 MiB");
            }
            return bytes;
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "it cannot be read. Name a JSON file, as in file:reader.json or classpath:reader.json", e);
        }
    }
}
