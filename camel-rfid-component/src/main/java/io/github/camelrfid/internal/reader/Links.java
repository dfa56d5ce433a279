package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.link.Shared;
import io.github.camelrfid.internal.link.Switchboard;
import io.github.camelrfid.internal.link.Threads;
import io.github.camelrfid.internal.session.Debts;
import io.github.camelrfid.internal.session.Sessions;
import java.util.function.BooleanSupplier;

/** The threads, sessions and listening ports that the endpoints of one component share. */
public final class Links implements AutoCloseable {
    private final Threads threads;
    final Sessions sessions;
    final Shared<String, Switchboard> switchboards = new Shared<>(Switchboard::close);

    /** Whether Camel is still starting its routes, so that more consumers may subscribe to a reader. */
    final BooleanSupplier camelStarting;

    /** Whether an operation waits for a reader that has refused every connection so far. */
    final boolean waitsAfterRefusal;

    public Links(Threads threads, Debts debts, BooleanSupplier camelStarting, boolean waitsAfterRefusal) {
        this.camelStarting = camelStarting;
        this.waitsAfterRefusal = waitsAfterRefusal;
        this.threads = threads;
        this.sessions = new Sessions(threads, debts);
    }

    public Threads threads() {
        return threads;
    }

    @Override
    public void close() {
        threads.close();
    }
}
