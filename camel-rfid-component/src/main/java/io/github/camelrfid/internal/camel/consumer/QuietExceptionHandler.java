package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.error.RfidException;
import org.apache.camel.Exchange;
import org.apache.camel.spi.ExceptionHandler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A consumer's default handler. A reader's outage or fault and dropped reads are logged where they are found, and an exchange's failure by
 * the route's error handler, so this repeats neither at each poll.
 */
final class QuietExceptionHandler implements ExceptionHandler {
    private static final Logger LOG = LoggerFactory.getLogger(QuietExceptionHandler.class);

    private final ExceptionHandler others;

    QuietExceptionHandler(ExceptionHandler others) {
        this.others = others;
    }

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
            others.handleException(message, exchange, failure);
        }
    }
}
