package io.github.camelrfid.internal.camel;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.internal.link.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.ScheduledPollConsumerScheduler;
import org.apache.camel.support.ScheduledPollConsumer;
import org.apache.camel.support.service.ServiceSupport;
import org.jspecify.annotations.Nullable;

/** Keeps the time of Camel's own scheduler, but holds a thread only while a poll runs. */
final class SharedScheduler extends ServiceSupport implements ScheduledPollConsumerScheduler {
    /** A poll that is left out returns at once, and must not spin where there is no delay. */
    static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final ScheduledPollConsumer consumer;
    private final Supplier<Threads> threads;
    private final BooleanSupplier asked;
    private @Nullable Runnable poll;
    private volatile @Nullable Series series;

    /** After each poll, {@code asked} tells whether it has reached a reader. */
    SharedScheduler(ScheduledPollConsumer consumer, Supplier<Threads> threads, BooleanSupplier asked) {
        this.asked = asked;
        this.consumer = consumer;
        this.threads = threads;
    }

    @Override
    public void onInit(org.apache.camel.Consumer own) {}

    @Override
    public synchronized void scheduleTask(Runnable task) {
        poll = task;
    }

    @Override
    public synchronized void startScheduler() {
        if (series == null) {
            Series started = new Series(requireNonNull(poll), threads.get());
            series = started;
            started.plan();
        }
    }

    @Override
    public synchronized void unscheduleTask() {
        Series ended = series;
        series = null;
        if (ended != null) {
            ended.cancel();
        }
    }

    @Override
    public boolean isSchedulerStarted() {
        return series != null;
    }

    @Override
    protected void doStop() {
        unscheduleTask();
    }

    @Override
    public CamelContext getCamelContext() {
        return consumer.getEndpoint().getCamelContext();
    }

    @Override
    public void setCamelContext(CamelContext context) {}

    /** The polls from one start to the next stop. */
    private final class Series implements Runnable {
        private final Runnable task;
        private final Threads shared;
        private final long delayNanos = consumer.getTimeUnit().toNanos(consumer.getDelay());
        private long due = System.nanoTime() + consumer.getTimeUnit().toNanos(Math.max(0, consumer.getInitialDelay()));
        private Future<?> planned = CompletableFuture.completedFuture(null);

        /** Guarded by the scheduler, so that no interrupt reaches the worker's next task. */
        private @Nullable Thread runner;

        Series(Runnable task, Threads shared) {
            this.task = task;
            this.shared = shared;
        }

        void plan() {
            planned = shared.later(due - System.nanoTime(), this);
        }

        void cancel() {
            planned.cancel(false);
            if (runner != null) {
                runner.interrupt();
            }
        }

        @Override
        public void run() {
            boolean next = begin();
            while (next) {
                try {
                    task.run();
                } finally {
                    end();
                }
                next = continueOrPlan();
            }
        }

        private boolean begin() {
            synchronized (SharedScheduler.this) {
                runner = series == this ? Thread.currentThread() : null;
                return runner != null;
            }
        }

        private void end() {
            synchronized (SharedScheduler.this) {
                runner = null;
                boolean unused = Thread.interrupted();
            }
        }

        /** A poll that is due already stays on this thread. */
        private boolean continueOrPlan() {
            long now = System.nanoTime();
            due = (consumer.isUseFixedDelay() || consumer.isSuspended() ? now : due) + delayNanos;
            if (!asked.getAsBoolean() && due - now < PAUSE_NANOS) {
                due = now + PAUSE_NANOS;
            }
            if (due - now <= 0) {
                return begin();
            }
            synchronized (SharedScheduler.this) {
                if (series == this) {
                    plan();
                }
            }
            return false;
        }
    }
}
