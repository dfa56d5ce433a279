package io.github.camelrfid.cli.command.watch;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Processor;
import org.jspecify.annotations.Nullable;

/**
 * Prints each event of the {@code watch} command. If an event is not printed, its exchange is rolled back. The event
 * then stays where it is stored: in the reader's memory, or in the spool on disk.
 */
final class WatchProcessor implements Processor {
    private final EventPrinter printer;
    private final boolean printsLinkEvents;
    private final ShutdownSignal shutdown;
    private long remaining;
    private volatile CliConsole.@Nullable OutputClosedException outputFailure;
    private volatile boolean readerResponded;
    private volatile boolean sawLinkDown;

    WatchProcessor(EventPrinter printer, long count, boolean showsLinkEvents, ShutdownSignal shutdown) {
        this.printer = printer;
        this.remaining = count;
        this.printsLinkEvents = showsLinkEvents;
        this.shutdown = shutdown;
    }

    @Override
    public synchronized void process(Exchange exchange) throws InvalidPayloadException {
        RfidEvent event = exchange.getMessage().getMandatoryBody(RfidEvent.class);
        sawLinkDown |= event.type() == EventType.LINK_DOWN;
        readerResponded |= event.type() != EventType.LINK_DOWN;
        if (event instanceof LinkEvent link && !printsLinkEvents) {
            printer.onLinkChange(link);
        } else if (remaining == 0 || !tryPrint(event)) {
            exchange.setRollbackOnly(true);
        }
        if (remaining == 0) {
            shutdown.request();
        }
    }

    private boolean tryPrint(RfidEvent event) {
        try {
            printer.print(event);
            remaining--;
            return true;
        } catch (CliConsole.OutputClosedException e) {
            outputFailure = e;
            remaining = 0;
            return false;
        }
    }

    void throwIfOutputClosed() {
        CliConsole.OutputClosedException failure = outputFailure;
        if (failure != null) {
            throw failure;
        }
    }

    boolean hasReaderResponded() {
        return readerResponded;
    }

    /** Returns true if linkDown events were the only events received. */
    boolean sawOnlyLinkDown() {
        return sawLinkDown && !readerResponded;
    }
}
