package io.github.camelrfid.internal.camel.producer;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.command.PreparedOperation;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.OperationResult;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs an operation that changes a tag or reader, for an exchange that its consumer may retry. If an earlier attempt
 * has already sent the change, this class sends nothing and returns the recorded result.
 *
 * @param <D> the driver type
 */
final class AtMostOnceOperationRunner<D extends Driver> {

    private static final String LAST_FAILURE = "CamelRfidFailedChange";
    private static final Logger LOG = LoggerFactory.getLogger(AtMostOnceOperationRunner.class);

    /**
     * A failure of a command that had already been sent, and that may have changed a tag or reader.
     *
     * @param redeliveries Camel's redelivery counter at the time of the failure
     */
    private record Failure(ModifyingCommandKey key, String exchangeId, int redeliveries, RuntimeException exception) {}

    private final Exchange exchange;
    private final ModifyingCommandKey key;
    private final ReaderHandle<D> reader;
    private final PreparedOperation.Remote<D> plan;
    private boolean sent;
    private @Nullable OperationResult result;

    AtMostOnceOperationRunner(
            Exchange exchange, ModifyingCommandKey key, ReaderHandle<D> reader, PreparedOperation.Remote<D> plan) {
        this.exchange = exchange;
        this.key = key;
        this.reader = reader;
        this.plan = plan;
    }

    OperationResult run(ChangeJournal.Attempt attempt) {
        // If this command has failed and Camel's error handler is now retrying it, do not send it again. Throw the same
        // exception instead, so that the exchange still ends up in the dead letter channel, if there is one.
        if (exchange.getProperty(LAST_FAILURE) instanceof Failure last
                && last.key().equals(key)
                && last.exchangeId().equals(exchange.getExchangeId())
                && redeliveries() > last.redeliveries()) {
            throw last.exception();
        }
        ChangeJournal.Change change = claim(attempt);
        OperationResult earlier = change.result();
        return earlier == null ? send(change) : replay(change, earlier);
    }

    private int redeliveries() {
        return exchange.getMessage().getHeader(Exchange.REDELIVERY_COUNTER) instanceof Integer count ? count : 0;
    }

    private ChangeJournal.Change claim(ChangeJournal.Attempt attempt) {
        try {
            return attempt.claim(key.text());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ReaderUnavailableException(
                    "The " + reader + " is unavailable: the waiting thread was interrupted");
        }
    }

    private OperationResult replay(ChangeJournal.Change change, OperationResult earlier) {
        if (!earlier.containsKey("error")) {
            LOG.debug("Not sending {} to the {} again. Returning the earlier result", key, reader);
            return earlier;
        }
        if (change.markReported()) {
            LOG.error(
                    "Not sending {} to the {} again. The route continues with the result error={}. Check the tag or"
                            + " reader. Cause: {}",
                    key,
                    reader,
                    earlier.get("error"),
                    earlier.get("message"));
        }
        // Add the tag's id and TID to the error result. The next rfid endpoint in the route may use this result to
        // select the tag.
        Map<String, Object> fields = new LinkedHashMap<>(earlier);
        if (key.tagId() != null) {
            fields.put("tagId", key.tagId());
        }
        if (key.tid() != null) {
            fields.put("tid", key.tid());
        }
        return new OperationResult(fields);
    }

    private OperationResult send(ChangeJournal.Change change) {
        try {
            return reader.runOperation(channel -> runOnLink(change, channel));
        } catch (RuntimeException e) {
            if (sent || e instanceof OutcomeUnknownException) {
                if (result == null && e instanceof RfidException failure) {
                    result = new OperationResult(failure.toMap());
                }
                exchange.setProperty(LAST_FAILURE, new Failure(key, exchange.getExchangeId(), redeliveries(), e));
            }
            throw e;
        } finally {
            record(change);
        }
    }

    /**
     * Records in the journal that the command is being sent, and then sends it. This method runs only once the reader
     * is connected. If the entry were written earlier, the application could crash while it waits for the reader. After
     * the restart, the command would then be skipped although it was never sent.
     */
    private OperationResult runOnLink(ChangeJournal.Change change, CommandChannel channel) {
        change.begin();
        try {
            result = new OperationResult(plan.task().run(reader.driver(), channel));
            return result;
        } finally {
            sent = channel.hasSentChange();
        }
    }

    private void record(ChangeJournal.Change change) {
        try {
            if (result != null) {
                change.finish(result);
            } else if (sent) {
                change.finish(new OperationResult(
                        new OutcomeUnknownException("The operation failed unexpectedly after it had sent its change")
                                .toMap()));
            } else {
                change.cancel();
            }
        } catch (RuntimeException e) {
            LOG.warn(
                    "Cannot record the outcome of {} on the {}. After a restart it counts as outcomeUnknown. Cause: {}",
                    key,
                    reader,
                    e.getMessage());
        }
    }
}
