package io.github.camelrfid.component;

import io.github.camelrfid.internal.camel.consumer.ConsumerSpec;
import org.apache.camel.CamelContext;

/** Gives the tests of other packages the validated options of an endpoint. */
public final class EndpointSpecFixture {
    private EndpointSpecFixture() {}

    public static ConsumerSpec consumerSpecOf(CamelContext context, String uri) {
        return context.getEndpoint(uri, RfidEndpoint.class).consumerSpec();
    }
}
