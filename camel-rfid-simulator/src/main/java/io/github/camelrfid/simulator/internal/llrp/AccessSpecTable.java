package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.RefusalException.require;

import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Stores a reader's AccessSpecs, and runs them on the tags that an inventory finds. The specs outlive a connection. */
final class AccessSpecTable {

    /** The outcome of running one AccessSpec on one tag. {@code results} holds the LLRP result parameters in hex. */
    record Outcome(long specId, String results, Optional<Boolean> reportsAtOnce, boolean tagLeft) {}

    private static final class Stored {
        final AccessSpec spec;
        final RequestContext request;
        boolean enabled;
        int runs;

        Stored(AccessSpec spec, RequestContext request) {
            this.spec = spec;
            this.request = request;
        }
    }

    private final Map<Long, Stored> specs = new LinkedHashMap<>();
    private long tagChanges;

    void add(AccessSpec spec, RequestContext request, SimulatedLlrpHardware model) {
        require(!specs.containsKey(spec.id()), "AccessSpec " + spec.id() + " is already configured");
        require(specs.size() < model.maxAccessSpecs(), "The maximum number of AccessSpecs is already configured");
        specs.put(spec.id(), new Stored(spec, request));
    }

    void setEnabled(long id, boolean enabled) {
        select(id).forEach(stored -> stored.enabled = enabled);
    }

    void delete(long id) {
        specs.values().removeAll(select(id));
    }

    /** Returns the AccessSpec with the given id. The id 0 selects all AccessSpecs. */
    private List<Stored> select(long id) {
        require(id == 0 || specs.containsKey(id), "There is no AccessSpec " + id);
        return specs.values().stream()
                .filter(stored -> id == 0 || stored.spec.id() == id)
                .toList();
    }

    /**
     * Runs the oldest enabled AccessSpec that matches the tag. An AccessSpec can have a maximum number of runs, after
     * which it is deleted. Failed runs count too.
     */
    Optional<Outcome> runOn(Gen2Chip chip, long roSpecId) {
        return specs.values().stream()
                .filter(stored -> stored.enabled && stored.spec.appliesTo(chip, roSpecId))
                .findFirst()
                .map(stored -> run(stored, chip));
    }

    private Outcome run(Stored stored, Gen2Chip chip) {
        AccessSpec spec = stored.spec;
        if (++stored.runs == spec.count()) {
            specs.remove(spec.id());
        }
        return new Outcome(
                spec.id(),
                run(spec.command().operations(), chip, stored.request),
                spec.reportsAtOnce(),
                stored.request.isTagLeaving());
    }

    /** Runs operations in order until one fails, and returns their result parameters in hex. */
    String run(List<AccessOperation> operations, Gen2Chip chip, RequestContext request) {
        StringBuilder results = new StringBuilder();
        for (AccessOperation operation : operations) {
            AccessOperation.Result result = operation.run(chip, request);
            tagChanges += operation.isChange() ? 1 : 0;
            results.append(result.parameter());
            if (!result.success()) {
                break;
            }
        }
        return results.toString();
    }

    void addTo(LlrpFieldWriter reply) {
        specs.values().forEach(stored -> reply.add(stored.spec.encode(stored.enabled)));
    }

    List<Long> ids() {
        return List.copyOf(specs.keySet());
    }

    long tagChanges() {
        return tagChanges;
    }
}
