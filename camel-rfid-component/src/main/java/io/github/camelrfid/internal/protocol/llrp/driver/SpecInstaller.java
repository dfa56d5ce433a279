package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpStatus;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.protocol.llrp.inventory.Extensions;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryScope;
import io.github.camelrfid.internal.protocol.llrp.inventory.ReaderRadioSettings;
import io.github.camelrfid.internal.protocol.llrp.inventory.RoSpecBuilder;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps track of the specs in a reader, and replaces them. Impinj readers hold only one ROSpec, so the continuous inventory,
 * polls and operations take turns. The link lock guards this class, but any thread may ask what is installed.
 */
final class SpecInstaller {
    /**
     * One way of asking for an inventory. The driver tries simpler ways if the reader refuses a ROSpec.
     *
     * @param filtered whether the ROSpec names the consumers' antennas and id prefixes
     */
    private record Variant(Extensions extensions, boolean filtered) {}

    private static final Logger LOG = LoggerFactory.getLogger(SpecInstaller.class);

    /** In a request to delete a spec, this id stands for all specs. */
    private static final int ALL = 0;

    private final ReaderSetup setup;
    private final MessageRouter router;
    private final ReaderWarnings warnings;

    /** The variants that the reader refused on this connection although it accepted a simpler variant of the same plan. */
    private final Set<Variant> refused = new HashSet<>();

    private volatile @Nullable InventoryPlan installed;

    /** Whether the reader may hold other specs than {@link #installed}, or may be running a ROSpec that should have ended. */
    private volatile boolean uncertain = true;

    private boolean tidSpecInstalled;

    SpecInstaller(ReaderSetup setup, MessageRouter router, ReaderWarnings warnings) {
        this.setup = setup;
        this.router = router;
        this.warnings = warnings;
    }

    /** Returns the plan whose ROSpec is enabled in the reader, or null if there is none or the reader's state is uncertain. */
    @Nullable
    InventoryPlan installed() {
        return uncertain ? null : installed;
    }

    boolean isUncertain() {
        return uncertain;
    }

    /** Marks the state as uncertain before a step that may be interrupted, and as certain again after that step. */
    void setUncertain(boolean value) {
        uncertain = value;
    }

    void onConnect() {
        uncertain = true;
        refused.clear();
    }

    /** Deletes all specs that may be in the reader, which switches its radio off. */
    void clear(CommandChannel channel) {
        if (uncertain) {
            deleteAccessSpecs(channel);
            deleteRoSpecs(channel);
        } else if (installed != null) {
            uncertain = true;
            // The ROSpec is deleted first, so that no tag is read without its TID.
            deleteRoSpecs(channel);
            if (tidSpecInstalled) {
                deleteAccessSpecs(channel);
            }
        }
        uncertain = false;
    }

    void deleteAccessSpecs(CommandChannel channel) {
        deleteAll(channel, MessageType.DELETE_ACCESSSPEC, MessageType.GET_ACCESSSPECS, ParameterType.ACCESS_SPEC);
        tidSpecInstalled = false;
    }

    void deleteRoSpecs(CommandChannel channel) {
        deleteAll(channel, MessageType.DELETE_ROSPEC, MessageType.GET_ROSPECS, ParameterType.ROSPEC);
        installed = null;
    }

    /**
     * A reader may refuse to delete all specs, for example because it has none. Its specs are then deleted one by one. A reader
     * that cannot list its specs either is assumed to have none, unless it has reported a device error.
     */
    private static void deleteAll(CommandChannel channel, int deleteType, int listType, int specType) {
        LlrpStatus status = LlrpCommands.tryCall(
                channel, LlrpCommands.forSpec(deleteType, ALL).with(Request.Trait.BEHIND_READS));
        if (status.isSuccess()) {
            return;
        }
        Optional<List<Long>> ids = LlrpCommands.tryQuery(
                channel,
                Request.of(listType),
                reply -> reply.all(specType).stream()
                        .map(spec -> spec.fields().u32())
                        .toList());
        if (ids.isEmpty() && status.isDeviceError()) {
            throw LlrpCommands.refusal(channel, MessageType.nameOf(deleteType), status);
        }
        for (long id : ids.orElse(List.of())) {
            LlrpCommands.call(channel, LlrpCommands.forSpec(deleteType, id));
        }
    }

    /**
     * Makes this plan's ROSpec the only one in the reader, and enables it.
     *
     * @throws RefusedException if the reader cannot run the plan. The reader then has no ROSpec
     */
    void install(CommandChannel channel, InventoryPlan plan) {
        if (plan.equals(installed())) {
            return;
        }
        clear(channel);
        uncertain = true;
        try {
            Extensions extensions = addRoSpec(channel, plan);
            router.onRoSpecAdded(plan.purpose());
            // Only the oldest matching AccessSpec runs, so the one that reads every TID would hide an operation's.
            if (plan.options().readTid() && !extensions.isImpinj() && plan.purpose() != Purpose.ACCESS) {
                tidSpecInstalled = true;
                LlrpCommands.call(channel, AccessSpecs.readingEveryTid());
                LlrpCommands.call(
                        channel, LlrpCommands.forSpec(MessageType.ENABLE_ACCESSSPEC, AccessSpecs.TID_SPEC_ID));
            }
            LlrpCommands.call(channel, LlrpCommands.forSpec(MessageType.ENABLE_ROSPEC, plan.purpose().roSpecId));
        } catch (RefusedException e) {
            clear(channel);
            throw e;
        }
        installed = plan;
        uncertain = false;
    }

    /** Adds the first variant of the plan that the reader accepts, and returns its extensions. */
    private Extensions addRoSpec(CommandChannel channel, InventoryPlan plan) {
        ReaderRadioSettings current = ReaderRadioSettings.areNeededFor(plan.options(), setup.capabilities())
                ? setup.readRadioSettings(channel)
                : ReaderRadioSettings.USUAL;
        List<Variant> failed = new ArrayList<>();
        List<Variant> variants = variantsOf(plan);
        while (true) {
            Variant variant = variants.get(failed.size());
            LlrpStatus status = LlrpCommands.tryCall(channel, build(channel, plan, current, variant));
            if (status.isSuccess()) {
                refused.addAll(failed);
                if (plan.options().searchMode() != null && !variant.extensions().isImpinj()) {
                    warnings.addLimitation("does not accept Impinj's extensions, so searchMode has no effect");
                }
                return variant.extensions();
            }
            LOG.debug("The {} refused a ROSpec with {}: {}", channel.session(), variant, status.meaning());
            failed.add(variant);
            if (failed.size() == variants.size()) {
                throw LlrpCommands.refusal(channel, describe(plan), status);
            }
        }
    }

    private static String describe(InventoryPlan plan) {
        return plan.options().power() == null
                ? "the inventory"
                : "the inventory with powerDbm=" + plan.options().power()
                        + " (a reader may allow less power than it lists)";
    }

    /** Returns the variants to try, in order. The last has no extensions and no filters, and is always tried. */
    private List<Variant> variantsOf(InventoryPlan plan) {
        List<Extensions> extensions = List.of(Extensions.NONE);
        if (setup.hasImpinjExtensions()) {
            extensions = List.of(Extensions.IMPINJ_WITH_SIGNAL, Extensions.IMPINJ, Extensions.NONE);
        } else if (setup.capabilities().vendor() == Vendor.ZEBRA) {
            extensions = List.of(Extensions.ZEBRA_PHASE, Extensions.NONE);
        }
        List<Boolean> filtering =
                plan.scope().equals(InventoryScope.EVERYTHING) ? List.of(false) : List.of(true, false);
        return extensions.stream()
                .flatMap(each -> filtering.stream().map(filtered -> new Variant(each, filtered)))
                .filter(variant -> !refused.contains(variant))
                .toList();
    }

    private Request build(CommandChannel channel, InventoryPlan plan, ReaderRadioSettings current, Variant variant) {
        InventoryPlan asked = variant.filtered()
                ? plan
                : new InventoryPlan(plan.purpose(), plan.options(), InventoryScope.EVERYTHING, plan.duration());
        try {
            return RoSpecBuilder.build(asked, setup.capabilities(), current, variant.extensions());
        } catch (IllegalArgumentException e) {
            String reason = String.valueOf(e.getMessage());
            throw new RefusedException(
                    "The " + channel.session() + " cannot run the inventory: " + reason + ". Correct the option",
                    "",
                    reason);
        }
    }
}
