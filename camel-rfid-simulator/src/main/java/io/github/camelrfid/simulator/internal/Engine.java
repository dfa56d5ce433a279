package io.github.camelrfid.simulator.internal;

import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.internal.FaultPlan.Strike;
import io.github.camelrfid.simulator.internal.FaultRule.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Firmware} for its links under one lock. Hosts are called only after that lock is released. */
public final class Engine {

    private static final Duration BOOT_TIME = Duration.ofMillis(500);

    private final Firmware firmware;
    private final FaultPlan faults = new FaultPlan();
    private final RequestRecord record = new RequestRecord();
    private final List<Link> links = new CopyOnWriteArrayList<>();
    private volatile Consumer<Request> listener = request -> {};
    private List<byte[]> heldReply = List.of();
    private @Nullable Future<?> nextRound;
    private long totalLinks;
    private long deafUntil = System.nanoTime();
    private boolean powered = true;
    private boolean silent;
    private boolean realTime;

    public Engine(Firmware firmware) {
        this.firmware = firmware;
    }

    public synchronized Attachment attach(Host host, Packing packing) {
        if (!powered) {
            throw new IllegalStateException("The simulated " + firmware.protocol() + " reader is powered off");
        }
        Link link = new Link(host, packing);
        links.add(link);
        totalLinks++;
        planRound();
        return new Attachment() {
            @Override
            public void write(byte[] bytes) {
                receive(link, bytes);
            }

            @Override
            public void close() {
                change(() -> links.remove(link));
                link.outbox().close();
            }
        };
    }

    public synchronized <T> T read(Supplier<T> state) {
        firmware.catchUp(powered);
        return state.get();
    }

    public synchronized void change(Runnable change) {
        firmware.catchUp(powered);
        change.run();
        planRound();
    }

    public FaultPlan faults() {
        return faults;
    }

    public RequestRecord record() {
        return record;
    }

    public void onRequest(Consumer<Request> onRequest) {
        listener = onRequest;
    }

    public synchronized void silent(boolean on) {
        silent = on;
    }

    public synchronized void realTime(boolean on) {
        realTime = on;
    }

    public synchronized boolean powered() {
        return powered;
    }

    public int openLinks() {
        return links.size();
    }

    public synchronized long totalLinks() {
        return totalLinks;
    }

    public void power(boolean on) {
        change(() -> {
            if (powered != on) {
                reboot();
                heldReply = List.of();
            }
            powered = on;
        });
        if (!on) {
            disconnect();
        }
    }

    public void disconnect() {
        List<Link> ended = new ArrayList<>();
        change(() -> {
            ended.addAll(links);
            links.clear();
        });
        ended.forEach(link -> link.outbox().hangUp());
    }

    public void push(Supplier<List<byte[]>> frames) {
        links.forEach(link -> link.outbox().awaitIdle());
        changeAndDeliver(() -> sendUnasked(frames.get(), links));
    }

    private void changeAndDeliver(Runnable change) {
        List<Link> before = new ArrayList<>();
        change(() -> {
            before.addAll(links);
            change.run();
        });
        before.forEach(link -> link.outbox().flush());
    }

    private void receive(Link link, byte[] bytes) {
        for (Call call :
                read(() -> links.contains(link) ? link.take(bytes, firmware.framing(), record) : List.<Call>of())) {
            if (read(() -> firmware.isAddressed(call))) {
                listener.accept(describe(call, null));
                changeAndDeliver(() -> serve(link, call));
            }
        }
    }

    private Request describe(Call call, @Nullable Kind fault) {
        return new Request(
                call.code(),
                call.action(),
                call.dataHex(),
                firmware.isChange(call),
                Optional.ofNullable(fault).map(Kind::label));
    }

    private void serve(Link link, Call call) {
        if (!powered || !links.contains(link)) {
            return;
        }
        if (deaf() || link.isDead()) {
            record.add(describe(call, Kind.SILENCE));
            return;
        }
        Strike strike = faults.draw(call.code(), firmware.isChange(call), firmware.reachesOneTag(call));
        Kind fault = strike == null ? null : strike.rule().kind();
        record.add(describe(call, fault));
        call.circumstances(fault, link.isUsb());
        if (strike != null && fault == Kind.REFUSE) {
            call.reply(firmware.refusal(call, strike.rule().status()));
        } else if (fault == null || !fault.losesRequest()) {
            carryOut(call);
        }
        link.send(heldReply);
        heldReply = fault == Kind.LATE ? call.replies() : List.of();
        link.outbox().addPause(realTime ? call.duration() : Duration.ZERO);
        link.send(call.replies(), strike);
        if (strike != null) {
            suffer(strike, List.of(link));
        }
        if (call.restarts()) {
            reboot();
            hangUpInTurn(firmware.restartEndsLinks() ? links : List.of());
        }
    }

    private void carryOut(Call call) {
        try {
            firmware.answer(call);
        } catch (Refusal refusal) {
            call.reply(firmware.refusal(call, refusal.status()));
        }
    }

    private void sendUnasked(List<byte[]> frames, List<Link> to) {
        if (frames.isEmpty() || to.isEmpty() || deaf()) {
            return;
        }
        Strike strike = faults.draw(FaultRule.PUSH, false, false);
        to.forEach(link -> link.send(frames, strike));
        if (strike != null) {
            suffer(strike, to);
        }
    }

    /** Applies the faults that outlast the frames they strike. */
    private void suffer(Strike strike, List<Link> struck) {
        switch (strike.rule().kind()) {
            case DEAD_LINK -> struck.forEach(Link::die);
            case SILENCE -> deafFor(strike.rule().duration());
            case DISCONNECT -> hangUpInTurn(struck);
            case RESTART -> {
                reboot();
                hangUpInTurn(links);
            }
            default -> {}
        }
    }

    private void hangUpInTurn(List<Link> ending) {
        for (Link link : List.copyOf(ending)) {
            links.remove(link);
            link.outbox().addHangUp();
        }
    }

    private void reboot() {
        firmware.field().forEach(Chip::losePower);
        firmware.boot();
        deafFor(realTime ? BOOT_TIME : Duration.ZERO);
    }

    private void deafFor(Duration duration) {
        deafUntil = System.nanoTime() + duration.toNanos();
    }

    private boolean deaf() {
        return silent || System.nanoTime() - deafUntil < 0;
    }

    private void planRound() {
        Optional<Duration> interval = links.isEmpty() ? Optional.empty() : firmware.pushInterval();
        if (interval.isPresent() && nextRound == null) {
            nextRound = Threads.after(interval.get(), this::round);
        } else if (interval.isEmpty() && nextRound != null) {
            nextRound.cancel(false);
            nextRound = null;
        }
    }

    private void round() {
        changeAndDeliver(() -> {
            if (nextRound != null) {
                nextRound.cancel(false);
                nextRound = null;
            }
            List<Link> listening =
                    links.stream().filter(link -> !link.outbox().busy()).toList();
            if (!listening.isEmpty() && !deaf() && firmware.pushInterval().isPresent()) {
                sendUnasked(firmware.pushRound(), listening);
            }
        });
    }
}
