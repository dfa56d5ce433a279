package io.github.camelrfid.component;

import io.github.camelrfid.internal.camel.SharedResources;
import io.github.camelrfid.internal.text.NameSuggestions;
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

/** The component {@code rfid}. Its endpoints on one physical link share that link. */
@Component("rfid")
public class RfidComponent extends HealthCheckComponent implements SSLContextParametersAware {
    final SharedResources resources = new SharedResources();

    @Metadata(label = "advanced")
    private RfidConfiguration configuration = new RfidConfiguration();

    @Metadata(label = "security", defaultValue = "false")
    private boolean useGlobalSslContextParameters;

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        EndpointPath path = EndpointPath.parse(remaining);
        // What Camel makes of &&.
        parameters.remove("");
        RfidEndpoint endpoint =
                new RfidEndpoint(uri, this, path, configuration.copy(), new GivenOptions(parameters.keySet()));
        endpoint.getConfiguration().getArg().putAll(PropertiesHelper.extractProperties(parameters, "arg."));
        parameters.replaceAll(OptionTypes::checked);
        setProperties(endpoint, parameters);
        endpoint.getConfiguration().undeclared(FamilyOptions.takeUndeclared(path.protocol(), parameters));
        if (useGlobalSslContextParameters
                && path.transport() == Transport.TCP
                && endpoint.getConfiguration().getSslContextParameters() == null) {
            endpoint.getConfiguration().setSslContextParameters(requireGlobalSslContextParameters());
        }
        return endpoint;
    }

    /** Connecting without TLS instead would send tag passwords in the clear. */
    private SSLContextParameters requireGlobalSslContextParameters() {
        SSLContextParameters global = retrieveGlobalSslContextParameters();
        if (global == null) {
            throw new IllegalArgumentException("useGlobalSslContextParameters is true, but the CamelContext has no"
                    + " global SSL context parameters. Define them, or give the endpoint sslContextParameters");
        }
        return global;
    }

    /** Camel's own message would repeat the value, which may be a password, and offer no name. */
    @Override
    protected void validateParameters(String uri, @Nullable Map<String, Object> unknown, @Nullable String prefix) {
        if (unknown != null && !unknown.isEmpty()) {
            throw new IllegalArgumentException(NameSuggestions.unknownNameMessage(
                    "option", unknown.keySet().iterator().next(), OptionTypes.names()));
        }
    }

    /** The options that are set on the component get the same checks as those in a URI. */
    @Override
    public @Nullable PropertyConfigurer getComponentPropertyConfigurer() {
        PropertyConfigurer generated = super.getComponentPropertyConfigurer();
        return generated == null ? null : new CheckingConfigurer(generated);
    }

    public RfidConfiguration getConfiguration() {
        return configuration;
    }

    /** The defaults of all endpoints. */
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
