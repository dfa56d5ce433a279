package io.github.camelrfid.internal.camel.consumer;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.internal.concurrent.SharedThreads;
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
final class SharedPollScheduler extends ServiceSupport implements ScheduledPollConsumerScheduler {
    /** A poll that is left out returns at once, and must not spin where there is no delay. */
    static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final ScheduledPollConsumer consumer;
    private final Supplier<SharedThreads> threads;
    private final BooleanSupplier asked;
    private @Nullable Runnable poll;
    private volatile @Nullable PollLoop series;

    /** After each poll, {@code asked} tells whether it has reached a reader. */
    SharedPollScheduler(ScheduledPollConsumer consumer, Supplier<SharedThreads> threads, BooleanSupplier asked) {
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
            PollLoop started = new PollLoop(requireNonNull(poll), threads.get());
            series = started;
            started.plan();
        }
    }

    @Override
    public synchronized void unscheduleTask() {
        PollLoop ended = series;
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
    private final class PollLoop implements Runnable {
        private final Runnable task;
        private final SharedThreads shared;
        private final long delayNanos = consumer.getTimeUnit().toNanos(consumer.getDelay());
        private long due = System.nanoTime() + consumer.getTimeUnit().toNanos(Math.max(0, consumer.getInitialDelay()));
        private Future<?> planned = CompletableFuture.completedFuture(null);

        /** Guarded by the scheduler, so that no interrupt reaches the worker's next task. */
        private @Nullable Thread runner;

        PollLoop(Runnable task, SharedThreads shared) {
            this.task = task;
            this.shared = shared;
        }

        void plan() {
            planned = shared.schedule(due - System.nanoTime(), this);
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
            synchronized (SharedPollScheduler.this) {
                runner = series == this ? Thread.currentThread() : null;
                return runner != null;
            }
        }

        private void end() {
            synchronized (SharedPollScheduler.this) {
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
            synchronized (SharedPollScheduler.this) {
                if (series == this) {
                    plan();
                }
            }
            return false;
        }
    }
}
