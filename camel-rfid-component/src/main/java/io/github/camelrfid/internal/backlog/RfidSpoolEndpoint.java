package io.github.camelrfid.internal.backlog;

import io.github.camelrfid.internal.camel.consumer.RfidSpoolConsumer;
import io.github.camelrfid.internal.camel.spool.RfidSpoolProducer;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.options.BatchOptions;
import io.github.camelrfid.internal.options.ConsumerOptions;
import io.github.camelrfid.internal.options.UriOptionNames;
import io.github.camelrfid.internal.spool.Backlog;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import java.time.Duration;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.PollingConsumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultEndpoint;
import org.jspecify.annotations.Nullable;

/** Store RFID events on disk, and deliver them to one destination at least once and in order for each tag. */
@UriEndpoint(
        firstVersion = "0.2.0",
        scheme = "rfid-spool",
        title = "RFID Spool",
        syntax = "rfid-spool:directory",
        remote = false,
        category = Category.IOT)
public class RfidSpoolEndpoint extends DefaultEndpoint {
    @UriPath(description = "The directory of the spool, on a local disk. It is created if it does not exist")
    @Metadata(required = true)
    private final String directory;

    @UriParam(label = "consumer,batch")
    private @Nullable Integer batchSize;

    @UriParam(label = "consumer,batch")
    private @Nullable Duration batchInterval;

    @UriParam(label = "consumer,advanced", defaultValue = "1024")
    private int maxInFlight = 1024;

    @UriParam(label = "producer", defaultValue = "1024")
    private int spoolMaxMegabytes = 1024;

    private final UriOptionNames explicitOptions;

    RfidSpoolEndpoint(String uri, RfidSpoolComponent component, String directory, UriOptionNames explicitOptions) {
        super(uri, component);
        this.directory = directory;
        this.explicitOptions = explicitOptions;
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        QueueLimits limits = new QueueLimits(
                Backlog.QUEUE_SIZE, maxInFlight, new BatchOptions(batchSize, batchInterval).toSpec(explicitOptions));
        Consumer consumer = new RfidSpoolConsumer(this, processor, spoolSpec().directory(), limits);
        configureConsumer(consumer);
        return consumer;
    }

    @Override
    public Producer createProducer() {
        SpoolSpec spec = spoolSpec();
        return new RfidSpoolProducer(this, spec.directory(), spec.maxBytes());
    }

    /**
     * Always throws, because a polling consumer would move events from the spool into memory, where a crash would lose
     * them.
     */
    @Override
    public PollingConsumer createPollingConsumer() {
        throw new IllegalArgumentException(
                "pollEnrich and ConsumerTemplate cannot read rfid-spool, because events could be lost. Begin a route with the endpoint");
    }

    private SpoolSpec spoolSpec() {
        return ConsumerOptions.spoolSpec(directory, spoolMaxMegabytes);
    }

    @Override
    public boolean isRemote() {
        return false;
    }

    /** Returns the directory that the URI names. */
    public String getDirectory() {
        return directory;
    }

    public @Nullable Integer getBatchSize() {
        return batchSize;
    }

    /**
     * The maximum number of events in one exchange. If this option is set, the body is a list of events. By default,
     * each exchange carries one event.
     */
    public void setBatchSize(@Nullable Integer batchSize) {
        this.batchSize = batchSize;
    }

    public @Nullable Duration getBatchInterval() {
        return batchInterval;
    }

    /**
     * How long a batch that is not full waits for more events, such as 200ms. By default, a batch holds the events that
     * are waiting, and is sent at once. This option requires batchSize.
     */
    public void setBatchInterval(@Nullable Duration batchInterval) {
        this.batchInterval = batchInterval;
    }

    public int getMaxInFlight() {
        return maxInFlight;
    }

    /**
     * The maximum number of exchanges that an asynchronous route processes at the same time. With 1, each exchange
     * completes before the next one starts.
     */
    public void setMaxInFlight(int maxInFlight) {
        this.maxInFlight = maxInFlight;
    }

    public int getSpoolMaxMegabytes() {
        return spoolMaxMegabytes;
    }

    /**
     * The size limit of the spool, in MiB. At this limit, new events are dropped and reported, and their exchanges
     * continue. One MiB holds about 15,000 reads. All endpoints that send to one spool must have the same limit.
     */
    public void setSpoolMaxMegabytes(int spoolMaxMegabytes) {
        this.spoolMaxMegabytes = spoolMaxMegabytes;
    }
}
