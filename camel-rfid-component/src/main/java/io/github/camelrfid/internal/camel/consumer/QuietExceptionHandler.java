package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.error.RfidException;
import org.apache.camel.Exchange;
import org.apache.camel.spi.ExceptionHandler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The default exception handler of a consumer. It keeps a known failure from being logged again at every poll.
 *
 * <p>These failures are already logged elsewhere, so this handler logs them only at DEBUG: reader outages and faults,
 * dropped reads, and exchanges that the route's error handler has dealt with. All other failures go to Camel's standard
 * exception handler.
 */
record QuietExceptionHandler(ExceptionHandler delegate) implements ExceptionHandler {
    private static final Logger LOG = LoggerFactory.getLogger(QuietExceptionHandler.class);

    @Override
    public void handleException(Throwable failure) {
        handleException(null, null, failure);
    }

    @Override
    public void handleException(String message, Throwable failure) {
        handleException(message, null, failure);
    }

    @Override
    public void handleException(@Nullable String message, @Nullable Exchange exchange, Throwable failure) {
        if (exchange == null
                ? failure instanceof RfidException || failure instanceof ReadsDroppedException
                : exchange.getExchangeExtension().isFailureHandled()) {
            LOG.debug("{}", failure.getMessage());
        } else {
            delegate.handleException(message, exchange, failure);
        }
    }
}
