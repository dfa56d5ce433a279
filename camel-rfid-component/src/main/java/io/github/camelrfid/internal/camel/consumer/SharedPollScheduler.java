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

/**
 * Schedules polls with the same timing as Camel's default scheduler, but on the component's shared workers. A consumer
 * therefore occupies a thread only while it polls. Camel's scheduler keeps a thread for each consumer: a benchmark with
 * a thousand polled readers needed 1,020 threads with it, and 53 with this class.
 */
final class SharedPollScheduler extends ServiceSupport implements ScheduledPollConsumerScheduler {
    /**
     * The minimum delay after a skipped poll. A skipped poll returns immediately, so {@code delay=0} would cause a busy
     * loop.
     */
    static final long MIN_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final ScheduledPollConsumer consumer;
    private final Supplier<SharedThreads> threads;
    private final BooleanSupplier readerAnswered;
    private @Nullable Runnable poll;
    private volatile @Nullable PollLoop loop;

    /** @param readerAnswered is called after each poll, and returns whether a reader answered that poll */
    SharedPollScheduler(
            ScheduledPollConsumer consumer, Supplier<SharedThreads> threads, BooleanSupplier readerAnswered) {
        this.readerAnswered = readerAnswered;
        this.consumer = consumer;
        this.threads = threads;
    }

    @Override
    public void onInit(org.apache.camel.Consumer ignored) {}

    @Override
    public synchronized void scheduleTask(Runnable task) {
        poll = task;
    }

    @Override
    public synchronized void startScheduler() {
        if (loop == null) {
            PollLoop started = new PollLoop(requireNonNull(poll), threads.get());
            loop = started;
            started.schedule();
        }
    }

    @Override
    public synchronized void unscheduleTask() {
        PollLoop ended = loop;
        loop = null;
        if (ended != null) {
            ended.cancel();
        }
    }

    @Override
    public boolean isSchedulerStarted() {
        return loop != null;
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

    /** Runs the polls between one start of the scheduler and the following stop. */
    private final class PollLoop implements Runnable {
        private final Runnable task;
        private final SharedThreads sharedThreads;
        private final long delayNanos = consumer.getTimeUnit().toNanos(consumer.getDelay());
        private long dueNanos;
        private Future<?> scheduled = CompletableFuture.completedFuture(null);

        /**
         * The thread that is polling. The scheduler's lock guards this field, so that {@link #cancel} cannot interrupt
         * the thread after it has moved on to an unrelated task.
         */
        private @Nullable Thread runner;

        PollLoop(Runnable task, SharedThreads sharedThreads) {
            this.task = task;
            this.sharedThreads = sharedThreads;
            this.dueNanos = sharedThreads.clock().nanoTime()
                    + consumer.getTimeUnit().toNanos(Math.max(0, consumer.getInitialDelay()));
        }

        void schedule() {
            scheduled = sharedThreads.schedule(dueNanos - sharedThreads.clock().nanoTime(), this);
        }

        void cancel() {
            scheduled.cancel(false);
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
                next = continueOrSchedule();
            }
        }

        private boolean begin() {
            synchronized (SharedPollScheduler.this) {
                runner = loop == this ? Thread.currentThread() : null;
                return runner != null;
            }
        }

        private void end() {
            synchronized (SharedPollScheduler.this) {
                runner = null;
                boolean unused = Thread.interrupted();
            }
        }

        /**
         * Decides when the next poll runs. If it is due already, returns true, and the calling thread must run it.
         * Otherwise schedules it and returns false.
         */
        private boolean continueOrSchedule() {
            long now = sharedThreads.clock().nanoTime();
            dueNanos = (consumer.isUseFixedDelay() || consumer.isSuspended() ? now : dueNanos) + delayNanos;
            if (!readerAnswered.getAsBoolean() && dueNanos - now < MIN_DELAY_NANOS) {
                dueNanos = now + MIN_DELAY_NANOS;
            }
            if (dueNanos - now <= 0) {
                return begin();
            }
            synchronized (SharedPollScheduler.this) {
                if (loop == this) {
                    schedule();
                }
            }
            return false;
        }
    }
}
