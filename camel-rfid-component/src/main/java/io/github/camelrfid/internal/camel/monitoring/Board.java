package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.link.OptionalLibrary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.management.JMException;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.ManagementAgent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that one Camel context shows of its readers. A subject that several endpoints share is shown once. */
final class Board {
    private static final Logger LOG = LoggerFactory.getLogger(Board.class);

    private record Key(String kind, Map<String, String> tags) {}

    private static final class Shown {
        /** It is kept here because Micrometer holds what it reads only weakly. */
        final Subject subject;

        final List<AutoCloseable> endings = new ArrayList<>();
        int users;

        Shown(Subject subject) {
            this.subject = subject;
        }
    }

    final Set<Monitor> monitors = new CopyOnWriteArraySet<>();
    private final Map<Key, Shown> shown = new HashMap<>();
    private final LogThrottle warnings = new LogThrottle();

    static synchronized Board of(CamelContext context) {
        Board board = context.getCamelContextExtension().getContextPlugin(Board.class);
        if (board == null) {
            board = new Board();
            context.getCamelContextExtension().addContextPlugin(Board.class, board);
        }
        return board;
    }

    /** JMX if Camel's is on, and Micrometer if it is there. */
    static List<Showcase> showcases(CamelContext context) {
        List<Showcase> showcases = new ArrayList<>();
        ManagementAgent agent = context.getManagementStrategy().getManagementAgent();
        if (agent != null) {
            showcases.add(new Beans(agent, requireNonNullElse(context.getManagementName(), context.getName())));
        }
        if (OptionalLibrary.MICROMETER.isPresent()) {
            showcases.addAll(Meters.of(context));
        }
        return showcases;
    }

    /** Gives what ends this use. A reader that cannot be shown is still read. */
    synchronized Runnable show(Subject subject, List<Showcase> showcases) {
        Key key = new Key(subject.kind(), subject.tags());
        Shown entry = shown.computeIfAbsent(key, absent -> new Shown(subject));
        if (entry.users++ == 0) {
            for (Showcase showcase : showcases) {
                try {
                    entry.endings.add(showcase.show(subject));
                } catch (JMException | RuntimeException e) {
                    if (warnings.tryAcquire()) {
                        LOG.warn("Cannot publish the metrics of {}: {}", subject.tags(), e.toString());
                    }
                }
            }
        }
        return () -> hide(key, entry);
    }

    private synchronized void hide(Key key, Shown entry) {
        if (--entry.users == 0) {
            shown.remove(key);
            for (AutoCloseable ending : entry.endings) {
                try {
                    ending.close();
                } catch (Exception e) {
                    LOG.debug("Cannot withdraw the metrics of {}", entry.subject.tags(), e);
                }
            }
        }
    }

    /** Makes a monitor under the wanted id, with a number behind it if another has that. */
    synchronized Monitor add(String wanted, Function<String, Monitor> maker) {
        Set<String> taken = monitors.stream().map(Monitor::id).collect(Collectors.toSet());
        String id = wanted;
        for (int n = 2; taken.contains(id); n++) {
            id = wanted + "-" + n;
        }
        Monitor monitor = maker.apply(id);
        monitors.add(monitor);
        return monitor;
    }
}
