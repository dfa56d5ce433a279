package io.github.camelrfid.simulator.internal;

import io.github.camelrfid.simulator.internal.FaultInjector.TriggeredFault;
import io.github.camelrfid.simulator.internal.FaultRule.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@link Firmware} of one reader: passes requests to it, applies faults, and schedules pushed reads. One lock
 * guards all of the reader's state. Hosts are called only after that lock is released.
 */
public final class ReaderEngine {

    private static final Duration BOOT_TIME = Duration.ofMillis(500);

    /**
     * How long a reader that serves one host at a time waits for its current connection to close before it refuses a
     * new connection. The wait lets a host disconnect and reconnect at once.
     */
    private static final Duration HANDOVER_TIME = Duration.ofMillis(200);

    private static final Duration BLOCKED_LINK_RETRY = Duration.ofMillis(10);

    private final Firmware firmware;
    private final FaultInjector faults = new FaultInjector();
    private final RequestLog requestLog = new RequestLog();
    private final List<HostLink> links = new CopyOnWriteArrayList<>();
    private final PushedReadScheduler pushTimer = new PushedReadScheduler(this::runPushRound);
    private volatile Consumer<LoggedRequest> listener = request -> {};
    private List<byte[]> heldReply = List.of();
    private long totalLinks;
    private long silentUntilNanos = System.nanoTime();
    private boolean powered = true;
    private boolean silent;
    private boolean realTime;

    public ReaderEngine(Firmware firmware) {
        this.firmware = firmware;
    }

    public synchronized HostToDeviceLink openLink(LinkListener host, LinkEncoding encoding) {
        if (firmware instanceof OneClientReaderFirmware) {
            awaitNoLiveLink();
        }
        if (!powered) {
            throw new IllegalStateException("The simulated " + firmware.protocol() + " reader is powered off");
        }
        HostLink link = new HostLink(host, encoding, firmware.framing().hasChecksum());
        if (firmware instanceof OneClientReaderFirmware single) {
            admit(link, single);
        } else {
            links.add(link);
        }
        totalLinks++;
        schedulePushRound();
        return new HostToDeviceLink() {
            @Override
            public void write(byte[] bytes) {
                receive(link, bytes);
            }

            @Override
            public void close() {
                update(() -> links.remove(link));
                link.sendQueue().close();
            }
        };
    }

    private synchronized void awaitNoLiveLink() {
        long deadline = System.nanoTime() + HANDOVER_TIME.toNanos();
        try {
            while (!links.stream().allMatch(HostLink::isDead) && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /**
     * Accepts a new connection, or refuses it if another host is connected. If an injected fault has silenced the
     * existing connection, that connection is dropped and the new one is accepted.
     */
    private void admit(HostLink link, OneClientReaderFirmware single) {
        update(() -> links.removeIf(HostLink::isDead));
        if (links.isEmpty()) {
            links.add(link);
            single.onConnect();
        } else {
            link.sendQueue().add(single.refuseSecondHost(links.get(0).wasDialed()));
            link.sendQueue().addDisconnect();
            Future<?> unused = SimulatorThreads.schedule(Duration.ZERO, link.sendQueue()::flush);
        }
    }

    /** Reads firmware state under the reader's lock. */
    public synchronized <T> T read(Supplier<T> state) {
        firmware.catchUp(powered);
        return state.get();
    }

    /** Changes state under the reader's lock, and starts or stops pushed reads if the change requires it. */
    public synchronized void update(Runnable change) {
        firmware.catchUp(powered);
        change.run();
        if (firmware instanceof OneClientReaderFirmware single) {
            if (links.isEmpty()) {
                single.onDisconnect();
                notifyAll();
            }
            // Let the firmware react to the change now. The timer that normally makes it react runs only while a host
            // is connected.
            firmware.catchUp(powered);
        }
        schedulePushRound();
    }

    public FaultInjector faults() {
        return faults;
    }

    public RequestLog requestLog() {
        return requestLog;
    }

    public void onRequest(Consumer<LoggedRequest> onRequest) {
        listener = onRequest;
    }

    public synchronized void setSilent(boolean on) {
        silent = on;
    }

    public synchronized void setRealTime(boolean on) {
        realTime = on;
    }

    public synchronized boolean isPowered() {
        return powered;
    }

    public int openLinks() {
        return links.size();
    }

    public synchronized long totalLinks() {
        return totalLinks;
    }

    public void setPowered(boolean on) {
        update(() -> {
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
        disconnectAfter(() -> {});
    }

    /** Applies a change and closes every link, in one step. */
    public void disconnectAfter(Runnable change) {
        List<HostLink> ended = new ArrayList<>();
        update(() -> {
            change.run();
            ended.addAll(links);
            links.clear();
        });
        ended.forEach(link -> link.sendQueue().disconnect());
    }

    /** Sends unsolicited frames on every link. It first waits until all earlier frames have been sent to the hosts. */
    public void push(Supplier<List<byte[]>> frames) {
        links.forEach(link -> link.sendQueue().awaitIdle());
        updateAndFlush(() -> {
            if (firmware instanceof OneClientReaderFirmware single) {
                sendQueuedMessages(single);
            }
            sendUnsolicited(frames.get(), links);
        });
    }

    private void updateAndFlush(Runnable change) {
        List<HostLink> linksToFlush = new ArrayList<>();
        update(() -> {
            linksToFlush.addAll(links);
            change.run();
        });
        linksToFlush.forEach(link -> link.sendQueue().flush());
    }

    private void receive(HostLink link, byte[] bytes) {
        for (RequestContext request : read(() -> links.contains(link)
                ? link.decodeRequests(bytes, firmware.framing(), requestLog)
                : List.<RequestContext>of())) {
            if (read(() -> firmware.isForThisReader(request))) {
                listener.accept(read(() -> toLoggedRequest(request, null)));
                updateAndFlush(() -> handleRequest(link, request));
            }
        }
        if (link.isBroken()) {
            updateAndFlush(() -> disconnectAfterQueuedFrames(List.of(link)));
        }
    }

    private LoggedRequest toLoggedRequest(RequestContext request, @Nullable Kind fault) {
        return new LoggedRequest(
                request.code(),
                request.action(),
                request.dataHex(),
                firmware.isChange(request),
                Optional.ofNullable(fault).map(Kind::label));
    }

    private void handleRequest(HostLink link, RequestContext request) {
        if (!powered || !links.contains(link)) {
            return;
        }
        if (isSilent() || link.isDead()) {
            requestLog.add(toLoggedRequest(request, Kind.SILENCE));
            return;
        }
        if (!(firmware instanceof OneClientReaderFirmware single)) {
            executeAndReply(link, request);
        } else if (single.isAcknowledgement(request)) {
            requestLog.add(toLoggedRequest(request, null));
            execute(request);
        } else {
            sendQueuedMessages(single);
            if (links.contains(link)) {
                executeAndReply(link, request);
                firmware.catchUp(powered);
                sendQueuedMessages(single);
            }
        }
    }

    /**
     * Sends the unsolicited messages that the firmware has queued, in order. Consecutive tag reports are sent together,
     * so that one injected fault affects all of them.
     */
    private void sendQueuedMessages(OneClientReaderFirmware single) {
        if (links.isEmpty() || isSilent()) {
            return;
        }
        List<byte[]> reports = new ArrayList<>();
        for (byte[] message : single.pushRound()) {
            if (single.isTagReport(message)) {
                reports.add(message);
            } else {
                sendUnsolicited(List.copyOf(reports), links);
                reports.clear();
                links.forEach(link -> link.send(List.of(message)));
            }
        }
        sendUnsolicited(reports, links);
        if (single.isClosing()) {
            disconnectAfterQueuedFrames(links);
        }
    }

    private void executeAndReply(HostLink link, RequestContext request) {
        TriggeredFault triggered =
                faults.nextFault(request.code(), firmware.isChange(request), firmware.accessesOneTag(request));
        Kind fault = triggered == null ? null : triggered.rule().kind();
        requestLog.add(toLoggedRequest(request, fault));
        request.setFaultAndTransport(fault, link.isUsb());
        if (triggered != null && fault == Kind.REFUSE) {
            request.addReply(firmware.failureReply(request, triggered.rule().status()));
        } else if (fault == null || !fault.losesRequest()) {
            execute(request);
        }
        link.send(heldReply);
        heldReply = fault == Kind.LATE ? request.replies() : List.of();
        link.sendQueue().addPause(realTime ? request.duration() : Duration.ZERO);
        link.send(request.replies(), triggered);
        if (triggered != null) {
            applyLastingFault(triggered, List.of(link));
        }
        if (request.isRestartRequested()) {
            reboot();
            disconnectAfterQueuedFrames(firmware.restartEndsLinks() ? links : List.of());
        }
    }

    private void execute(RequestContext request) {
        try {
            firmware.execute(request);
        } catch (CommandFailedException failure) {
            request.addReply(firmware.failureReply(request, failure.status()));
        }
    }

    private void sendUnsolicited(List<byte[]> frames, List<HostLink> targets) {
        if (frames.isEmpty() || targets.isEmpty() || isSilent()) {
            return;
        }
        TriggeredFault triggered = faults.nextFault(FaultRule.PUSH, false, false);
        targets.forEach(link -> link.send(frames, triggered));
        if (triggered != null) {
            applyLastingFault(triggered, targets);
        }
    }

    /**
     * Applies an injected fault that affects the link or the whole reader, such as a silence, a disconnect or a
     * restart. {@link HostLink} applies the faults that alter single frames.
     */
    private void applyLastingFault(TriggeredFault triggered, List<HostLink> affectedLinks) {
        switch (triggered.rule().kind()) {
            case DEAD_LINK -> affectedLinks.forEach(HostLink::markDead);
            case SILENCE -> silenceFor(triggered.rule().duration());
            case DISCONNECT -> disconnectAfterQueuedFrames(affectedLinks);
            case TRUNCATE, CUT ->
                disconnectAfterQueuedFrames(firmware.framing().hasChecksum() ? List.of() : affectedLinks);
            case RESTART -> {
                reboot();
                disconnectAfterQueuedFrames(links);
            }
            default -> {}
        }
    }

    private void disconnectAfterQueuedFrames(List<HostLink> targets) {
        for (HostLink link : List.copyOf(targets)) {
            links.remove(link);
            link.sendQueue().addDisconnect();
        }
    }

    private void reboot() {
        firmware.field().forEach(TagChip::losePower);
        firmware.boot();
        silenceFor(realTime ? BOOT_TIME : Duration.ZERO);
    }

    private void silenceFor(Duration duration) {
        silentUntilNanos = System.nanoTime() + duration.toNanos();
    }

    private boolean isSilent() {
        return silent || System.nanoTime() - silentUntilNanos < 0;
    }

    private void schedulePushRound() {
        Optional<Duration> interval = links.isEmpty() ? Optional.empty() : firmware.pushInterval();
        if (interval.isEmpty()) {
            pushTimer.cancel();
        } else if (firmware instanceof OneClientReaderFirmware
                && (isSilent() || links.get(0).sendQueue().isBusy())) {
            pushTimer.runWithin(BLOCKED_LINK_RETRY);
        } else {
            pushTimer.runWithin(interval.get());
        }
    }

    private void runPushRound() {
        updateAndFlush(() -> {
            pushTimer.cancel();
            List<HostLink> idleLinks =
                    links.stream().filter(link -> !link.sendQueue().isBusy()).toList();
            if (firmware instanceof OneClientReaderFirmware single) {
                if (!idleLinks.isEmpty() || single.isClosing()) {
                    sendQueuedMessages(single);
                }
            } else if (!idleLinks.isEmpty()
                    && !isSilent()
                    && firmware.pushInterval().isPresent()) {
                sendUnsolicited(firmware.pushRound(), idleLinks);
            }
        });
    }
}
