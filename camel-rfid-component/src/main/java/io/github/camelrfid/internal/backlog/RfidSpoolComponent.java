package io.github.camelrfid.internal.backlog;

import io.github.camelrfid.internal.options.OptionValidator;
import io.github.camelrfid.internal.options.UriOptionNames;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.util.List;
import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.HealthCheckComponent;
import org.jspecify.annotations.Nullable;

/** The Camel component {@code rfid-spool}, a durable backlog of RFID events for one destination. */
@Component("rfid-spool")
public class RfidSpoolComponent extends HealthCheckComponent {
    private static final OptionValidator VALIDATOR = new OptionValidator(List.of(RfidSpoolEndpoint.class));

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        if (remaining.isBlank()) {
            throw new IllegalArgumentException("The URI names no directory. Write it as in rfid-spool:data/erp");
        }
        // Camel parses && in a URI as a parameter with an empty name.
        parameters.remove("");
        RfidSpoolEndpoint endpoint =
                new RfidSpoolEndpoint(uri, this, remaining, new UriOptionNames(parameters.keySet()));
        parameters.replaceAll(VALIDATOR::validate);
        setProperties(endpoint, parameters);
        return endpoint;
    }

    /** Rejects an unknown option, and suggests a valid option with a similar name. */
    @Override
    protected void validateParameters(String uri, @Nullable Map<String, Object> unknown, @Nullable String prefix) {
        if (unknown != null && !unknown.isEmpty()) {
            throw new IllegalArgumentException(NameSuggestions.unknownNameMessage(
                    "option", unknown.keySet().iterator().next(), VALIDATOR.names()));
        }
    }
}
