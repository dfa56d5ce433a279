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

class ElasticExecutorTest {
    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final CountDownLatch release = new CountDownLatch(1);
    private ElasticExecutor workers = new ElasticExecutor(this::newThread, Duration.ofMinutes(5));

    @AfterEach
    void closingEndsEveryThread() {
        workers.close();
        await().until(() -> threads.stream().noneMatch(Thread::isAlive));
    }

    @Test
    void noTaskWaitsForThoseThatBlock() throws InterruptedException {
        CountDownLatch begun = new CountDownLatch(50);
        for (int i = 0; i < 50; i++) {
            workers.execute(() -> {
                begun.countDown();
                block();
            });
        }

        assertThat(begun.await(60, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void aBurstCallsOneThreadUntilThatHasArrived() {
        workers = new ElasticExecutor(
                task -> newThread(() -> {
                    block();
                    task.run();
                }),
                Duration.ofMinutes(5));
        AtomicInteger done = new AtomicInteger();
        for (int i = 0; i < 1000; i++) {
            workers.execute(done::incrementAndGet);
        }

        assertThat(threads).hasSize(1);
        release.countDown();
        await().atMost(Duration.ofMinutes(1))
                .untilAtomic(done, count -> assertThat(count).isEqualTo(1000));
    }

    @Test
    void noTaskIsLeftBehindWhileThreadsComeAndGo() throws Exception {
        workers = new ElasticExecutor(this::newThread, Duration.ofNanos(50_000));
        for (int i = 0; i < 300; i++) {
            CompletableFuture<?> inner = CompletableFuture.supplyAsync(
                    () -> CompletableFuture.supplyAsync(() -> true, workers).join(), workers);
            assertThat(inner.get(60, TimeUnit.SECONDS)).isEqualTo(true);
        }

        await().until(() -> threads.stream().noneMatch(Thread::isAlive));
    }

    @Test
    void aTaskThatFailsOrInterruptsItsThreadHarmsNoOther() throws Exception {
        for (int i = 0; i < 20; i++) {
            workers.execute(() -> {
                throw new IllegalStateException("on purpose");
            });
            workers.execute(() -> Thread.currentThread().interrupt());

            assertThat(CompletableFuture.supplyAsync(Thread::interrupted, workers)
                            .get(60, TimeUnit.SECONDS))
                    .isFalse();
        }
    }

    @Test
    void workGoesOnAfterTheSystemHasRefusedAThread() {
        AtomicBoolean refusing = new AtomicBoolean(true);
        workers = new ElasticExecutor(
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

        workers.execute(done::incrementAndGet);
        workers.execute(done::incrementAndGet);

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
