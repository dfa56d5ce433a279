package io.github.camelrfid.component;

import io.github.camelrfid.internal.camel.SharedEndpointResources;
import io.github.camelrfid.internal.options.EndpointPath;
import io.github.camelrfid.internal.options.IdentityOptionDecoder;
import io.github.camelrfid.internal.options.OptionValidator;
import io.github.camelrfid.internal.options.ProtocolOptions;
import io.github.camelrfid.internal.options.Transport;
import io.github.camelrfid.internal.options.UriOptionNames;
import io.github.camelrfid.internal.options.ValidatingConfigurer;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.List;
import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.SSLContextParametersAware;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.HealthCheckComponent;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.apache.camel.util.PropertiesHelper;
import org.jspecify.annotations.Nullable;

/** The Camel component {@code rfid}. Endpoints that name the same physical link share one connection. */
@Component("rfid")
public class RfidComponent extends HealthCheckComponent implements SSLContextParametersAware {
    static final OptionValidator VALIDATOR = new OptionValidator(List.of(RfidEndpoint.class, RfidConfiguration.class));

    final SharedEndpointResources resources = new SharedEndpointResources();

    @Metadata(label = "advanced")
    private RfidConfiguration configuration = new RfidConfiguration();

    @Metadata(label = "security", defaultValue = "false")
    private boolean useGlobalSslContextParameters;

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        EndpointPath path = EndpointPath.parse(remaining, RfidComponent::findProtocol);
        // Camel parses && in a URI as a parameter with an empty name.
        parameters.remove("");
        parameters.replaceAll((option, value) -> IdentityOptionDecoder.restore(uri, option, value));
        RfidEndpoint endpoint =
                new RfidEndpoint(uri, this, path, configuration.copy(), new UriOptionNames(parameters.keySet()));
        endpoint.getConfiguration().getArg().putAll(PropertiesHelper.extractProperties(parameters, "arg."));
        parameters.replaceAll(VALIDATOR::validate);
        setProperties(endpoint, parameters);
        endpoint.getConfiguration().putUndeclaredOptions(ProtocolOptions.extract(path.protocol(), parameters));
        if (useGlobalSslContextParameters
                && path.transport() == Transport.TCP
                && endpoint.getConfiguration().getSslContextParameters() == null) {
            endpoint.getConfiguration().setSslContextParameters(requireGlobalSslContextParameters());
        }
        return endpoint;
    }

    @SuppressWarnings("UnusedException") // The command line shows the innermost message, and this message includes it.
    private static ReaderProtocol<?> findProtocol(String name) {
        try {
            return RfidProtocol.of(name).implementation();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage() + " 'rfid probe ADDRESS' finds a reader's protocol.");
        }
    }

    /**
     * Returns Camel's global TLS settings, and fails if there are none. Falling back to plain TCP would send tag
     * passwords unencrypted.
     */
    private SSLContextParameters requireGlobalSslContextParameters() {
        SSLContextParameters global = retrieveGlobalSslContextParameters();
        if (global == null) {
            throw new IllegalArgumentException("useGlobalSslContextParameters is true, but the CamelContext has no"
                    + " global SSL context parameters. Define them, or give the endpoint sslContextParameters");
        }
        return global;
    }

    /**
     * Rejects unknown options. Camel's own message would include the value, which may be a password, and would not
     * suggest the correct name.
     */
    @Override
    protected void validateParameters(String uri, @Nullable Map<String, Object> unknown, @Nullable String prefix) {
        if (unknown != null && !unknown.isEmpty()) {
            String option = unknown.keySet().iterator().next();
            ReaderProtocol<?> protocol = findProtocol(uri.replaceFirst("(?s)^[^:]*:/*([^:?]*).*", "$1"));
            throw new IllegalArgumentException(ProtocolOptions.settingAdvice(protocol, option)
                    .map(advice -> "Unknown option " + TextUtils.quoted(option) + advice)
                    .orElseGet(() -> NameSuggestions.unknownNameMessage("option", option, VALIDATOR.names())));
        }
    }

    /** Returns a configurer that validates the options on the component in the same way as those in a URI. */
    @Override
    public @Nullable PropertyConfigurer getComponentPropertyConfigurer() {
        PropertyConfigurer generated = super.getComponentPropertyConfigurer();
        return generated == null ? null : new ValidatingConfigurer(generated, VALIDATOR);
    }

    public RfidConfiguration getConfiguration() {
        return configuration;
    }

    /** The default option values for all endpoints. An option in an endpoint's URI overrides its default. */
    public void setConfiguration(RfidConfiguration configuration) {
        this.configuration = configuration;
    }

    @Override
    public boolean isUseGlobalSslContextParameters() {
        return useGlobalSslContextParameters;
    }

    /**
     * Whether tcp endpoints that have no sslContextParameters of their own use TLS with the global SSL context
     * parameters of the CamelContext.
     */
    @Override
    public void setUseGlobalSslContextParameters(boolean useGlobalSslContextParameters) {
        this.useGlobalSslContextParameters = useGlobalSslContextParameters;
    }
}
