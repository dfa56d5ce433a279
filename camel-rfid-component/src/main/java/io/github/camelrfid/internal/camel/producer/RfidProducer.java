package io.github.camelrfid.internal.camel.producer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.internal.camel.BatchChangeJournals;
import io.github.camelrfid.internal.camel.EventLoopHandoff;
import io.github.camelrfid.internal.camel.HeaderNames;
import io.github.camelrfid.internal.camel.SharedEndpointResources;
import io.github.camelrfid.internal.camel.TagIdHeader;
import io.github.camelrfid.internal.camel.monitoring.EndpointMonitor;
import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.reader.ConnectionResources;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.EndpointReaders;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.PreparedOperation;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationResult;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.support.DefaultAsyncProducer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one operation for each message, on the route's thread, and waits for its outcome. If that thread is a Netty
 * event loop, the operation and the rest of the route run on another thread: see {@link EventLoopHandoff}.
 *
 * @param <D> the driver type
 */
public final class RfidProducer<D extends Driver> extends DefaultAsyncProducer {
    private static final Logger LOG = LoggerFactory.getLogger(RfidProducer.class);

    private record Running<D extends Driver>(
            RefCountedRegistry<?, ConnectionResources>.Lease lease,
            @Nullable EndpointReaders<D> readers,
            @Nullable EndpointMonitor monitor,
            String readerName,
            EventLoopHandoff handoff) {}

    private final ProducerSpec<D> spec;
    private final RequestPlanner<D> planner;
    private final SharedEndpointResources resources;
    private volatile @Nullable Running<D> running;

    public RfidProducer(Endpoint endpoint, ProducerSpec<D> spec, SharedEndpointResources resources) {
        super(endpoint);
        this.spec = spec;
        this.planner = new RequestPlanner<>(spec);
        this.resources = resources;
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        Running<D> state = running;
        try {
            if (state != null && spec.needsReader() && state.handoff().tryHandOff(exchange, this, callback)) {
                return false;
            }
            process(exchange);
        } catch (RuntimeException | Error e) {
            exchange.setException(e);
        }
        callback.done(true);
        return true;
    }

    @Override
    public void process(Exchange exchange) {
        Running<D> state = running;
        if (state == null) {
            throw new ReaderUnavailableException("The reader is unavailable: its producer is stopped");
        }
        Message message = exchange.getMessage();
        OperationContext context = new OperationContext(
                state.readerName(),
                spec.revealSecrets(),
                spec.allowUnaddressed(),
                false,
                spec.inventoryFilter()::accepts,
                progress(message));
        OperationResult result = run(exchange, planner.plan(message, context), state.readers());

        message.setBody(result);
        // Remove the header. Otherwise the route's next rfid endpoint would also take its operation from it.
        message.removeHeader(HeaderNames.OPERATION);
        message.setHeader(HeaderNames.READER, HeaderNames.valueOf(state.readerName()));
        message.setHeader(HeaderNames.BROKER_READER, HeaderNames.valueOf(state.readerName()));
        message.setHeader(HeaderNames.BROKER_TYPE, "result");
        message.setHeader(HeaderNames.JMS_MESSAGE_TYPE, HeaderNames.JMS_TEXT);
        if (result.get("tagId") instanceof String tagId) {
            // The message may still have the TID header of an earlier tag. Replace or remove that header, so that the
            // message does not combine one tag's id with another tag's TID.
            if (result.containsKey("tid") || !tagId.equals(message.getHeader(HeaderNames.TAG_ID))) {
                TagIdHeader.setTid(message.getHeaders(), result.get("tid") instanceof String tid ? tid : null);
            }
            TagIdHeader.set(message.getHeaders(), tagId);
        }
    }

    private OperationResult run(
            Exchange exchange, RequestPlanner.PlannedRequest<D> request, @Nullable EndpointReaders<D> readers) {
        PreparedOperation<D> plan = request.plan();
        if (plan instanceof PreparedOperation.Remote<D> remote) {
            ReaderHandle<D> reader = requireNonNull(readers).awaitSingle();
            EventLoopHandoff.requireOffWorkerGroup(spec.readers(), reader.name());
            ChangeJournal.Attempt attempt = plan.harm() == Harm.NONE ? null : BatchChangeJournals.attemptOf(exchange);
            if (attempt != null) {
                ModifyingCommandKey key =
                        ModifyingCommandKey.of(spec.readers(), request.operation(), request.arguments());
                return new AtMostOnceOperationRunner<>(exchange, key, reader, remote).run(attempt);
            }
            return new OperationResult(
                    reader.runOperation(channel -> remote.task().run(reader.driver(), channel)));
        }
        return new OperationResult(((PreparedOperation.Local<D>) plan).result().get());
    }

    /** Returns the message's progress listener, wrapped so that an exception from it does not abort the transfer. */
    private static DoubleConsumer progress(Message message) {
        DoubleConsumer listener =
                message.getHeader(HeaderNames.PROGRESS) instanceof DoubleConsumer given ? given : done -> {};
        return done -> {
            try {
                listener.accept(done);
            } catch (RuntimeException e) {
                LOG.debug("The listener in {} failed", HeaderNames.PROGRESS, e);
            }
        };
    }

    /** Starts connecting to the reader, without waiting for the connection. */
    @Override
    protected void doStart() {
        RefCountedRegistry<?, ConnectionResources>.Lease lease =
                resources.acquire(getEndpoint().getCamelContext());
        EndpointMonitor monitor = spec.needsReader()
                ? EndpointMonitor.ofProducer(
                        getEndpoint(),
                        spec.readers(),
                        requireNonNullElse(spec.readers().name(), nameOf(null)))
                : null;
        try {
            EndpointReaders<D> readers =
                    monitor == null ? null : EndpointReaders.open(spec.readers(), lease.get(), monitor);
            String name = requireNonNullElseGet(spec.readers().name(), () -> nameOf(readers));
            EventLoopHandoff handoff = new EventLoopHandoff(
                    spec.readers(), name, getEndpoint().getCamelContext().getExecutorServiceManager());
            running = new Running<>(lease, readers, monitor, name, handoff);
        } catch (RuntimeException e) {
            Optional.ofNullable(monitor).ifPresent(EndpointMonitor::close);
            lease.close();
            throw e;
        }
    }

    private String nameOf(@Nullable EndpointReaders<D> readers) {
        ConnectionTarget target = spec.readers().target();
        if (readers != null) {
            return readers.awaitSingle().name();
        }
        return target instanceof ConnectionTarget.Outgoing outgoing
                ? outgoing.link().defaultReaderName()
                : target.key();
    }

    @Override
    protected void doStop() {
        Running<D> state = running;
        running = null;
        if (state != null) {
            state.handoff().close();
            Optional.ofNullable(state.readers()).ifPresent(EndpointReaders::close);
            Optional.ofNullable(state.monitor()).ifPresent(EndpointMonitor::close);
            state.lease().close();
        }
    }
}
