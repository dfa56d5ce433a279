package io.github.camelrfid.internal.camel;

import java.util.AbstractList;
import java.util.Iterator;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.Message;

/**
 * The records of a batch. An iteration fails as soon as the exchange does. Camel's Kafka producer would otherwise send
 * the remaining records after one has failed: while the broker is down, each of them would block for {@code maxBlockMs},
 * and when the broker returns, they would overtake the failed record.
 */
final class KafkaRecords extends AbstractList<Message> {
    private final List<Message> records;
    private final Exchange exchange;

    KafkaRecords(List<Message> records, Exchange exchange) {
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
        // An error handler must be able to read the body of an exchange that has already failed.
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
