package io.github.camelrfid.internal.camel;

import java.util.AbstractList;
import java.util.Iterator;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.Message;

/**
 * The list of messages that Camel's Kafka producer sends for a batch, one record each. Once the exchange has failed,
 * the list's iterator throws the exchange's exception, which stops the producer.
 *
 * <p>Without this, the producer would go on sending after a record has failed. While the broker is down, each remaining
 * record would block for {@code maxBlockMs}. When the broker returns, those records would arrive before the failed
 * record.
 */
final class FailFastKafkaBatch extends AbstractList<Message> {
    private final List<Message> records;
    private final Exchange exchange;

    FailFastKafkaBatch(List<Message> records, Exchange exchange) {
        this.records = records;
        this.exchange = exchange;
    }

    @Override
    public Message get(int index) {
        return records.get(index);
    }

    @Override
    public int size() {
        return records.size();
    }

    @Override
    public Iterator<Message> iterator() {
        // Only a failure during the iteration makes the iterator throw. If the exchange has already failed, the caller
        // is an error handler, which must be able to read the body.
        boolean failedBefore = exchange.getException() != null;
        Iterator<Message> remaining = super.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return remaining.hasNext();
            }

            @Override
            public Message next() {
                if (!failedBefore && exchange.getException() instanceof RuntimeException failure) {
                    throw failure;
                }
                return remaining.next();
            }
        };
    }
}
