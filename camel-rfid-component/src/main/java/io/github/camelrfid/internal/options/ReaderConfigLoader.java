package io.github.camelrfid.internal.options;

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

/**
 * Loads and validates the JSON file of reader settings that is given in the option {@code config}. The settings are
 * applied to the reader each time it connects.
 */
final class ReaderConfigLoader {
    private static final Logger LOG = LoggerFactory.getLogger(ReaderConfigLoader.class);
    private static final int MAX_BYTES = 1 << 20;
    private static final String OPERATION = "setConfig";

    private ReaderConfigLoader() {}

    /**
     * Loads and validates the JSON file, and returns the action that applies its settings to a reader.
     *
     * @param shared whether the settings are applied to more than one reader
     */
    static <D extends Driver> ReaderInitializer<D> load(
            ReaderProtocol<D> protocol, String resource, boolean shared, CamelContext context) {
        PreparedOperation<D> plan;
        try {
            Map<String, Object> document = Json.readEditedObject(TextUtils.decode(read(resource, context)));
            // Ignore the field "operation": "setConfig", so that a request file for 'rfid send' can also be used in the
            // option config.
            document.remove("operation", OPERATION);
            plan = protocol.operations()
                    .prepare(
                            OPERATION,
                            document,
                            new OperationContext("", false, false, shared, read -> true, done -> {}));
        } catch (IllegalArgumentException | InvalidRequestException e) {
            // Do not attach e as the cause. Its own causes can quote a password from the config file or from that
            // file's URI.
            throw new IllegalArgumentException("Cannot use the config "
                    + TextUtils.quoted(URISupport.sanitizeUri(resource)) + ": " + e.getMessage());
        }
        ReaderTask<D> task = ((PreparedOperation.Remote<D>) plan).task();
        return (driver, channel) -> {
            if (task.run(driver, channel).get("changed") instanceof Map<?, ?> changed && !changed.isEmpty()) {
                LOG.info("Applied the config to the {}. Changed settings: {}", channel.session(), Json.write(changed));
            }
        };
    }

    private static byte[] read(String resource, CamelContext context) {
        // Try the name as a file path first. Camel would look for a name without a scheme only on the class path.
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
