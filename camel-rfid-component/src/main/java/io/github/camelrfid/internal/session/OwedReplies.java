package io.github.camelrfid.internal.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a reader has not answered, oldest first. Replies carry no sequence number, but they come in order:
 * once a later request is answered, the replies to earlier ones will never come.
 */
final class OwedReplies {

    /** A call without its station. */
    record Debt(Request request, boolean probe) {}

    private static final int MAX_PROBES = 16;

    private final Wire wire;
    private final List<Call> owed = new ArrayList<>();
    private int probesSent;

    OwedReplies(Wire wire) {
        this.wire = wire;
    }

    void add(Call call) {
        if (call.probe) {
            probesSent++;
            if (owed.size() >= MAX_PROBES) {
                owed.remove(owed.stream().filter(old -> old.probe).findFirst().orElseThrow());
            }
        }
        owed.add(call);
    }

    /** What a later station of this reader must know. Unanswered probes alone only tell that it was away. */
    List<Debt> debts() {
        return unsettled()
                ? owed.stream().map(call -> new Debt(call.request, call.probe)).toList()
                : List.of();
    }

    void inherit(List<Debt> debts, Station heir) {
        debts.forEach(debt -> owed.add(new Call(heir, debt.request(), new byte[0], debt.probe(), Duration.ZERO)));
    }

    /** The oldest call that this frame can answer. */
    @Nullable
    Call claim(Frame frame) {
        for (int i = 0; i < owed.size(); i++) {
            Call call = owed.get(i);
            if (wire.answers(call.request, frame)) {
                owed.subList(0, wire.ends(frame) ? i + 1 : i).clear();
                probesSent = 0;
                return call;
            }
        }
        return null;
    }

    /** Whether a command went unanswered, and no probe has been answered since. */
    boolean unsettled() {
        return lastInTheWay(Frame.NONE) >= 0;
    }

    /** Whether a late reply could be taken for the answer to this request, or the reader may still be busy. */
    boolean inTheWayOf(Request next) {
        return lastInTheWay(next.code()) >= 0;
    }

    /** The probe whose answer clears the way for a code. They take turns while none is answered: a model may lack one. */
    Request probeBefore(int code) {
        int obstacle = lastInTheWay(code);
        List<Request> clearing = wire.probes().stream()
                .filter(probe -> firstWith(probe) > obstacle)
                .toList();
        return clearing.isEmpty()
                ? Collections.max(wire.probes(), Comparator.comparingInt(this::firstWith))
                : clearing.get(probesSent % clearing.size());
    }

    private int lastInTheWay(int code) {
        int i = owed.size() - 1;
        while (i >= 0 && owed.get(i).probe && owed.get(i).request.code() != code) {
            i--;
        }
        return i;
    }

    private int firstWith(Request probe) {
        int i = 0;
        while (i < owed.size() && owed.get(i).request.code() != probe.code()) {
            i++;
        }
        return i;
    }
}
