package io.github.camelrfid.component;

import io.github.camelrfid.internal.camel.SharedResources;
import io.github.camelrfid.internal.camel.consumer.ConsumerSpec;
import io.github.camelrfid.internal.camel.consumer.RfidPollingConsumer;
import io.github.camelrfid.internal.camel.consumer.RfidPushConsumer;
import io.github.camelrfid.internal.camel.consumer.RfidScheduledPollConsumer;
import io.github.camelrfid.internal.camel.producer.ProducerSpec;
import io.github.camelrfid.internal.camel.producer.RfidProducer;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderSpec;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.PollingConsumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.ScheduledPollEndpoint;
import org.jspecify.annotations.Nullable;

/** Read, write, lock and kill RFID tags, and configure UHF and HF readers. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "rfid",
        title = "RFID",
        syntax = "rfid:protocol:transport:address",
        category = Category.IOT,
        headersClass = RfidConstants.class)
public class RfidEndpoint extends ScheduledPollEndpoint {
    private static final long DEFAULT_DELAY_MILLIS = 200;

    @UriPath(description = "The reader family")
    @Metadata(required = true)
    private final RfidProtocol protocol;

    @UriPath(description = "How the reader is attached", enums = "tcp,serial,usb,listen,sim")
    @Metadata(required = true)
    private final String transport;

    @UriPath(
            description = "For tcp and listen, host or host:port. For serial, the port's name. For usb,"
                    + " vendor:product:serial where there are several readers. For sim, the simulated reader's name")
    private final @Nullable String address;

    @UriParam
    private final RfidConfiguration configuration;

    // These three stand here again, as Camel's own defaults and descriptions do not hold.
    @UriParam(label = "consumer,scheduler", defaultValue = "200", description = "Milliseconds before the next poll.")
    private long delay = -1;

    @UriParam(label = "consumer,scheduler", defaultValue = "0", description = "Milliseconds before the first poll.")
    private long initialDelay;

    @UriParam(
            label = "consumer,scheduler",
            description =
                    "A thread pool to poll on. By default all consumers share the component's threads, and hold one only while they poll.")
    private @Nullable ScheduledExecutorService scheduledExecutorService;

    private final EndpointPath path;
    private final GivenOptions given;
    private final SharedResources resources;

    RfidEndpoint(
            String uri,
            RfidComponent component,
            EndpointPath path,
            RfidConfiguration configuration,
            GivenOptions given) {
        super(uri, component);
        this.protocol = path.protocol();
        this.transport = path.transport().toString();
        this.address = path.address();
        this.configuration = configuration;
        this.path = path;
        this.given = given;
        this.resources = component.resources;
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        ConsumerSpec spec =
                new IntakeSpecs(configuration, given).spec(readerSpecs().spec(), pollDelay());
        Consumer consumer = spec.source() == ReadSource.PUSH
                ? new RfidPushConsumer(this, processor, spec, resources)
                : new RfidScheduledPollConsumer(this, processor, spec, resources);
        super.setDelay(getDelay());
        super.setInitialDelay(initialDelay);
        super.setScheduledExecutorService(scheduledExecutorService);
        configureConsumer(consumer);
        return consumer;
    }

    @Override
    public PollingConsumer createPollingConsumer() {
        ReaderSpec<?> reader = readerSpecs().specOfOne("pollEnrich");
        return new RfidPollingConsumer(
                this, new IntakeSpecs(configuration, given).specOfFreshInventory(reader), resources);
    }

    @Override
    public Producer createProducer() {
        ProducerSpec<?> spec =
                new ProducerSpecs(configuration, given).spec(readerSpecs().spec(), resources.sites());
        if (spec.needsReader()) {
            ReaderSpecs.requireOne(spec.readers(), "a producer");
        }
        return new RfidProducer<>(this, spec, resources);
    }

    /** Another scheduler than Camel's own does not tell its plan, so then any wait may be meant. */
    private Duration pollDelay() {
        return getScheduler() == null || getScheduler().equals("none")
                ? Duration.ofNanos(getTimeUnit().toNanos(getDelay()))
                : configuration.getDepartAfter();
    }

    private ReaderSpecs readerSpecs() {
        return new ReaderSpecs(path, configuration, given, getCamelContext());
    }

    /** The reader family. */
    public RfidProtocol getProtocol() {
        return protocol;
    }

    /** How the reader is attached. */
    public String getTransport() {
        return transport;
    }

    /** Where the reader is, if the URI says. */
    public @Nullable String getAddress() {
        return address;
    }

    /** The options. A consumer or producer reads them when it is created. */
    public RfidConfiguration getConfiguration() {
        return configuration;
    }

    @Override
    public long getDelay() {
        return delay >= 0 ? delay : Math.max(1, getTimeUnit().convert(DEFAULT_DELAY_MILLIS, TimeUnit.MILLISECONDS));
    }

    @Override
    public void setDelay(long delay) {
        this.delay = delay;
    }

    @Override
    public long getInitialDelay() {
        return initialDelay;
    }

    @Override
    public void setInitialDelay(long initialDelay) {
        this.initialDelay = initialDelay;
    }

    @Override
    public @Nullable ScheduledExecutorService getScheduledExecutorService() {
        return scheduledExecutorService;
    }

    @Override
    public void setScheduledExecutorService(@Nullable ScheduledExecutorService scheduledExecutorService) {
        this.scheduledExecutorService = scheduledExecutorService;
    }
}
