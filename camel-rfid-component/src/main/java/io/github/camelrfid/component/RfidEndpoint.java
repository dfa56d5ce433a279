package io.github.camelrfid.component;

import io.github.camelrfid.internal.camel.SharedEndpointResources;
import io.github.camelrfid.internal.camel.consumer.ConsumerSpec;
import io.github.camelrfid.internal.camel.consumer.RfidPollingConsumer;
import io.github.camelrfid.internal.camel.consumer.RfidPushConsumer;
import io.github.camelrfid.internal.camel.consumer.RfidScheduledPollConsumer;
import io.github.camelrfid.internal.camel.producer.ProducerSpec;
import io.github.camelrfid.internal.camel.producer.RfidProducer;
import io.github.camelrfid.internal.options.EndpointPath;
import io.github.camelrfid.internal.options.UriOptionNames;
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

    @UriPath(description = "The protocol that the reader speaks")
    @Metadata(required = true)
    private final RfidProtocol protocol;

    @UriPath(
            description =
                    "How the reader is connected: tcp (the host connects to the reader), serial, usb, listen (the reader"
                            + " connects to the host) or sim (a simulated reader)",
            enums = "tcp,serial,usb,listen,sim")
    @Metadata(required = true)
    private final String transport;

    @UriPath(
            description =
                    "The reader's address. For tcp and listen, it is host or host:port. For serial, it is the port's name."
                            + " For usb, it is vendor:product or vendor:product:serial, and can be omitted if a single reader with"
                            + " the factory ids is attached. For sim, it is an optional name for the simulated reader")
    private final @Nullable String address;

    @UriParam
    private final RfidConfiguration configuration;

    // These three options are inherited from ScheduledPollEndpoint. They are declared again so that the documentation
    // shows this component's defaults and descriptions instead of Camel's.
    @UriParam(
            label = "consumer,scheduler",
            defaultValue = "200",
            description = "The delay between polls, in milliseconds unless timeUnit is set.")
    private long delay = -1;

    @UriParam(
            label = "consumer,scheduler",
            defaultValue = "0",
            description = "The delay before the first poll, in milliseconds unless timeUnit is set.")
    private long initialDelay;

    @UriParam(
            label = "consumer,scheduler",
            description = "A custom thread pool to run the polls on. By default, all consumers share the component's"
                    + " worker threads, and each consumer occupies a thread only while it polls.")
    private @Nullable ScheduledExecutorService scheduledExecutorService;

    private final EndpointPath path;
    private final UriOptionNames explicitOptions;
    private final SharedEndpointResources resources;

    RfidEndpoint(
            String uri,
            RfidComponent component,
            EndpointPath path,
            RfidConfiguration configuration,
            UriOptionNames explicitOptions) {
        super(uri, component);
        this.protocol = RfidProtocol.of(path.protocol().profile().name());
        this.transport = path.transport().toString();
        this.address = path.address();
        this.configuration = configuration;
        this.path = path;
        this.explicitOptions = explicitOptions;
        this.resources = component.resources;
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        ConsumerSpec spec = consumerSpec();
        Consumer consumer = spec.source() == ReadSource.PUSH
                ? new RfidPushConsumer(this, processor, spec, resources)
                : new RfidScheduledPollConsumer(this, processor, spec, resources);
        super.setDelay(getDelay());
        super.setInitialDelay(initialDelay);
        super.setScheduledExecutorService(scheduledExecutorService);
        configureConsumer(consumer);
        return consumer;
    }

    ConsumerSpec consumerSpec() {
        return configuration.consumerOptions().toSpec(readerSpec(), pollDelay(), explicitOptions);
    }

    @Override
    public PollingConsumer createPollingConsumer() {
        return new RfidPollingConsumer(
                this, configuration.consumerOptions().toPollEnrichSpec(readerSpec(), explicitOptions), resources);
    }

    @Override
    public Producer createProducer() {
        ProducerSpec<?> spec =
                configuration.producerOptions().toSpec(readerSpec(), resources.presenceGroups(), explicitOptions);
        return new RfidProducer<>(this, spec, resources);
    }

    /**
     * Returns the delay between polls, which presence tracking needs. If the endpoint has a custom scheduler, the delay
     * is unknown, and {@code departAfter} is used in its place.
     */
    private Duration pollDelay() {
        return getScheduler() == null || getScheduler().equals("none")
                ? Duration.ofNanos(getTimeUnit().toNanos(getDelay()))
                : configuration.getDepartAfter();
    }

    private ReaderSpec<?> readerSpec() {
        return configuration.readerOptions().toSpec(path, explicitOptions, getCamelContext());
    }

    /** Returns the protocol that the URI names. */
    public RfidProtocol getProtocol() {
        return protocol;
    }

    /** Returns the transport that the URI names. */
    public String getTransport() {
        return transport;
    }

    /** Returns the address in the URI, or null if the URI has none. */
    public @Nullable String getAddress() {
        return address;
    }

    /** Returns the options. A consumer or producer reads them once, when it is created. */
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
