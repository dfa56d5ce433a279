package io.github.camelrfid.component;

import org.apache.camel.RuntimeCamelException;
import org.apache.camel.spi.UriParams;

/** The options of an endpoint. Those that are set on the component are the defaults of all its endpoints. */
@UriParams
public class RfidConfiguration extends RfidConsumerConfiguration implements Cloneable {
    /** A copy that an endpoint may change. */
    public RfidConfiguration copy() {
        try {
            return (RfidConfiguration) clone();
        } catch (CloneNotSupportedException e) {
            throw new RuntimeCamelException(e);
        }
    }
}
