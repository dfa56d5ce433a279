package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpStatus;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryScope;
import io.github.camelrfid.internal.protocol.llrp.inventory.LlrpVendorExtensions;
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
 * Keeps track of the ROSpecs (inventory definitions) and AccessSpecs (tag operations) in a reader, and replaces them.
 * An Impinj reader stores only one ROSpec, so a poll or a tag operation temporarily replaces the ROSpec of the
 * continuous inventory. Callers must hold the link lock, except to ask what is installed.
 */
final class LlrpSpecInstaller {
    /**
     * The optional features that a ROSpec (an inventory definition) uses. If the reader refuses the ROSpec, the driver
     * tries again with fewer features.
     *
     * @param filtered whether the ROSpec names the consumers' antennas and id prefixes
     */
    private record Variant(LlrpVendorExtensions extensions, boolean filtered) {}

    private static final Logger LOG = LoggerFactory.getLogger(LlrpSpecInstaller.class);

    /** In a request to delete a spec, this id stands for all specs. */
    private static final int ALL = 0;

    private final ReaderSetup setup;
    private final UnsolicitedMessageRouter router;
    private final ReaderWarnings warnings;

    /**
     * The combinations of optional ROSpec features that are not tried again on this connection. A combination is added
     * when the reader refuses it and then accepts another one, which shows that the features caused the refusal.
     */
    private final Set<Variant> refused = new HashSet<>();

    private volatile @Nullable InventoryPlan installed;

    /**
     * True if the driver does not know what the reader is doing. For example, {@link #installed} may not match the
     * inventories (ROSpecs) that the reader stores, or an inventory that should have ended may still be running.
     */
    private volatile boolean uncertain = true;

    private boolean tidSpecInstalled;

    LlrpSpecInstaller(ReaderSetup setup, UnsolicitedMessageRouter router, ReaderWarnings warnings) {
        this.setup = setup;
        this.router = router;
        this.warnings = warnings;
    }

    /**
     * Returns the plan of the inventory (ROSpec) that is enabled in the reader. Returns null if no inventory is
     * enabled, or if the driver is not sure what the reader stores.
     */
    @Nullable
    InventoryPlan installed() {
        return uncertain ? null : installed;
    }

    boolean isUncertain() {
        return uncertain;
    }

    /**
     * Records whether the driver is unsure which inventories (ROSpecs) and tag operations (AccessSpecs) the reader
     * stores. Callers pass true before a step that may fail halfway, and false after the step has succeeded. If the
     * value stays true, the driver later deletes all ROSpecs and AccessSpecs from the reader.
     */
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
            // Stop the inventory before deleting the AccessSpec that reads TIDs, so that no tag is reported without its
            // TID.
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
     * Deletes all ROSpecs or all AccessSpecs from the reader. This normally takes one "delete all" request. Some
     * readers refuse that request, for example if they have no specs. The method then lists the specs and deletes them
     * one by one.
     *
     * <p>If the listing is refused too, the outcome depends on why "delete all" was refused. After a device error, this
     * method throws. After any other error, it assumes that the reader has no specs.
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
            LlrpVendorExtensions extensions = addRoSpec(channel, plan);
            router.onRoSpecAdded(plan.purpose());
            // Add an AccessSpec that reads the TID of every tag. Skip this if the plan is for a tag operation, such as
            // a write, which has its own AccessSpec. A reader runs only the oldest AccessSpec that matches a tag, so it
            // would read the TID and never run the operation.
            if (plan.options().readTid() && !extensions.isImpinj() && plan.purpose() != Purpose.ACCESS) {
                tidSpecInstalled = true;
                LlrpCommands.call(channel, AccessSpecBuilder.readingEveryTid());
                LlrpCommands.call(
                        channel, LlrpCommands.forSpec(MessageType.ENABLE_ACCESSSPEC, AccessSpecBuilder.TID_SPEC_ID));
            }
            LlrpCommands.call(channel, LlrpCommands.forSpec(MessageType.ENABLE_ROSPEC, plan.purpose().roSpecId));
        } catch (RefusedException e) {
            clear(channel);
            throw e;
        }
        installed = plan;
        uncertain = false;
    }

    /**
     * Adds the plan's ROSpec, and retries with fewer optional features until the reader accepts it. Returns the vendor
     * extensions that the accepted ROSpec uses.
     */
    private LlrpVendorExtensions addRoSpec(CommandChannel channel, InventoryPlan plan) {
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

    /**
     * Returns the combinations of optional ROSpec features to try, in order. The last has no extensions and no filters.
     */
    private List<Variant> variantsOf(InventoryPlan plan) {
        List<LlrpVendorExtensions> extensions = List.of(LlrpVendorExtensions.NONE);
        if (setup.hasImpinjExtensions()) {
            extensions = List.of(
                    LlrpVendorExtensions.IMPINJ_WITH_SIGNAL, LlrpVendorExtensions.IMPINJ, LlrpVendorExtensions.NONE);
        } else if (setup.capabilities().vendor() == Vendor.ZEBRA) {
            extensions = List.of(LlrpVendorExtensions.ZEBRA_PHASE, LlrpVendorExtensions.NONE);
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
