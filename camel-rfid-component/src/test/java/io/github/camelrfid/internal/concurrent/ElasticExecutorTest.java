package io.github.camelrfid.internal.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Tests how the worker pool starts, reuses and ends its threads. */
class ElasticExecutorTest {
    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final CountDownLatch release = new CountDownLatch(1);
    private ElasticExecutor executor = new ElasticExecutor(this::newThread, Duration.ofMinutes(5));

    @AfterEach
    void closingEndsEveryThread() {
        executor.close();
        await().until(() -> threads.stream().noneMatch(Thread::isAlive));
    }

    @Test
    void blockedTasksDoNotDelayOtherTasks() throws InterruptedException {
        CountDownLatch started = new CountDownLatch(50);
        for (int i = 0; i < 50; i++) {
            executor.execute(() -> {
                started.countDown();
                block();
            });
        }

        assertThat(started.await(60, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void aBurstStartsNoSecondThreadUntilTheFirstHasTakenATask() {
        executor = new ElasticExecutor(
                task -> newThread(() -> {
                    block();
                    task.run();
                }),
                Duration.ofMinutes(5));
        AtomicInteger done = new AtomicInteger();
        for (int i = 0; i < 1000; i++) {
            executor.execute(done::incrementAndGet);
        }

        assertThat(threads).hasSize(1);
        release.countDown();
        await().atMost(Duration.ofMinutes(1))
                .untilAtomic(done, count -> assertThat(count).isEqualTo(1000));
    }

    @Test
    void everyTaskRunsWhileWorkersStartAndTimeOut() throws Exception {
        executor = new ElasticExecutor(this::newThread, Duration.ofNanos(50_000));
        for (int i = 0; i < 300; i++) {
            CompletableFuture<?> inner = CompletableFuture.supplyAsync(
                    () -> CompletableFuture.supplyAsync(() -> true, executor).join(), executor);
            assertThat(inner.get(60, TimeUnit.SECONDS)).isEqualTo(true);
        }

        await().until(() -> threads.stream().noneMatch(Thread::isAlive));
    }

    @Test
    void aTaskThatFailsOrInterruptsItsThreadDoesNotAffectOtherTasks() throws Exception {
        for (int i = 0; i < 20; i++) {
            executor.execute(() -> {
                throw new IllegalStateException("on purpose");
            });
            executor.execute(() -> Thread.currentThread().interrupt());

            assertThat(CompletableFuture.supplyAsync(Thread::interrupted, executor)
                            .get(60, TimeUnit.SECONDS))
                    .isFalse();
        }
    }

    @Test
    void tasksStillRunAfterAThreadFailedToStart() {
        AtomicBoolean refusing = new AtomicBoolean(true);
        executor = new ElasticExecutor(
                task -> !refusing.getAndSet(false)
                        ? newThread(task)
                        : new Thread(task) {
                            @Override
                            public synchronized void start() {
                                throw new OutOfMemoryError("unable to create native thread");
                            }
                        },
                Duration.ofMinutes(5));
        AtomicInteger done = new AtomicInteger();

        executor.execute(done::incrementAndGet);
        executor.execute(done::incrementAndGet);

        await().until(() -> done.get() == 2);
    }

    private Thread newThread(Runnable task) {
        Thread thread = new Thread(task);
        thread.setUncaughtExceptionHandler((failed, failure) -> {});
        threads.add(thread);
        return thread;
    }

    private void block() {
        try {
            release.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
