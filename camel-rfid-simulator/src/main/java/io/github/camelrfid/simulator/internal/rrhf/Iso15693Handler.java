package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.iso15693.IcodeFeatures;
import io.github.camelrfid.simulator.internal.iso15693.Iso15693Chip;
import io.github.camelrfid.simulator.internal.iso15693.Iso15693Chip.State;
import io.github.camelrfid.simulator.internal.rrhf.RrhfFirmware.Variant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Executes the ISO 15693 inventories of an {@code rrhf} reader, and passes other commands to the tags that they
 * address.
 */
final class Iso15693Handler {

    private static final int INVENTORY = 0x04;
    private static final int SELECTED = 0x10;
    private static final int ADDRESSED = 0x20;
    private static final int OPTION = 0x40;

    // AFI_FOLLOWS and ONE_SLOT apply only to inventory requests. In other requests, the same bits mean SELECTED and
    // ADDRESSED.
    private static final int AFI_FOLLOWS = 0x10;
    private static final int ONE_SLOT = 0x20;

    private static final int UID_BYTES = 8;
    private static final Set<RrhfCommand> ADDRESSED_ONLY =
            EnumSet.of(RrhfCommand.SELECT, RrhfCommand.QUIET, RrhfCommand.QUIET_PERSISTENT);
    private static final Set<RrhfCommand> ADDRESSED_OR_SELECTED = EnumSet.of(
            RrhfCommand.WRITE_PASSWORD,
            RrhfCommand.LOCK_PASSWORD,
            RrhfCommand.REQUIRE_BOTH_PASSWORDS,
            RrhfCommand.PROTECT_PAGES,
            RrhfCommand.LOCK_PAGE_PROTECTION,
            RrhfCommand.DESTROY);

    private final RrhfFirmware firmware;
    private final Deque<byte[]> unreportedUids = new ArrayDeque<>();

    Iso15693Handler(RrhfFirmware firmware) {
        this.firmware = firmware;
    }

    /**
     * Executes an inventory command, or the command that fetches the UIDs which did not fit into the previous reply.
     * The reply holds a count, followed by as many UIDs as fit. The count covers the UIDs of this reply and of all
     * replies still to be fetched.
     */
    byte[] inventory(RrhfCommand command, RequestContext request) {
        if (command != RrhfCommand.ADDITIONAL_FRAME) {
            clearInventory();
            int flags = request.readU8();
            CommandFailedException.throwUnless((flags & INVENTORY) != 0);
            int afi = (flags & AFI_FOLLOWS) == 0 ? 0 : request.readU8();
            request.requireEnd();
            boolean oneSlot = (flags & ONE_SLOT) != 0 || command == RrhfCommand.SINGLE_SLOT_INVENTORY;
            int maxTags = oneSlot ? 1 : command == RrhfCommand.FULL_INVENTORY ? 0xFF : 16;
            findTags(afi).limit(maxTags).map(this::uidOnWire).forEach(unreportedUids::add);
        }
        request.requireEnd();
        if (unreportedUids.isEmpty()) {
            return firmware.emptyInventory();
        }
        List<byte[]> reply = new ArrayList<>(List.of(Bytes.of(unreportedUids.size())));
        for (int left = (RrhfFraming.maxReplyDataBytes(request) - 1) / UID_BYTES;
                left > 0 && !unreportedUids.isEmpty();
                left--) {
            reply.add(unreportedUids.remove());
        }
        return Bytes.join(reply);
    }

    void clearInventory() {
        unreportedUids.clear();
    }

    Stream<Iso15693Chip> findTags(int afi) {
        return firmware.poweredTags(Iso15693Chip.class).filter(tag -> tag.answersInventory(afi));
    }

    byte[] uidOnWire(Iso15693Chip tag) {
        return firmware.hasVariant(Variant.UID_E0_FIRST) ? tag.id() : Bytes.reversed(tag.id());
    }

    /**
     * Executes a command on every tag that it addresses. If several tags send different responses, their radio signals
     * collide and the command fails.
     */
    byte[] access(RrhfCommand command, RequestContext request) {
        int flags = request.readU8();
        Set<String> responses = new HashSet<>();
        for (Iso15693Chip tag : targetTags(command, flags, request)) {
            try {
                // An injected fault can make the tag leave the field during the command. Most commands then fail here,
                // without effect. A write of several blocks is still run, to simulate a write that stores only half of
                // its data.
                CommandFailedException.throwUnless(!request.isTagLeaving() || Iso15693Operation.writesBlocks(command));
                responses.add(Bytes.hex(new Iso15693Operation(
                                request.copyRemaining(),
                                tag,
                                (flags & OPTION) != 0,
                                firmware.hasVariant(Variant.PLAIN_BLOCK_COUNT))
                        .run(command, uidOnWire(tag))));
            } catch (CommandFailedException rejectedByTag) {
                // This tag rejected the command, but another tag may still respond.
            }
            if (request.isTagLeaving()) {
                firmware.removeFromField(tag);
            }
        }
        CommandFailedException.throwUnless(responses.size() == 1 && !request.isTagLeaving());
        return Bytes.of(responses.iterator().next());
    }

    private List<Iso15693Chip> targetTags(RrhfCommand command, int flags, RequestContext request) {
        int mode = flags & (INVENTORY | SELECTED | ADDRESSED);
        CommandFailedException.throwUnless(mode == ADDRESSED
                || (!ADDRESSED_ONLY.contains(command)
                        && (mode == SELECTED || (mode == 0 && mayBeUnaddressed(command, request)))));
        byte[] uid = request.readBytes(mode == ADDRESSED ? UID_BYTES : 0);
        if (command == RrhfCommand.SELECT) {
            firmware.poweredTags(Iso15693Chip.class)
                    .filter(tag -> tag.state() == State.SELECTED)
                    .forEach(tag -> tag.state(State.READY));
        }
        boolean worksInPrivacyMode = command == RrhfCommand.RANDOM_NUMBER || command == RrhfCommand.PRESENT_PASSWORD;
        return firmware.poweredTags(Iso15693Chip.class)
                .filter(tag ->
                        !tag.icode().isDestroyed() && (!tag.icode().isPrivate() || (worksInPrivacyMode && mode == 0)))
                .filter(tag -> switch (mode) {
                    case ADDRESSED -> Arrays.equals(uid, uidOnWire(tag));
                    case SELECTED -> tag.state() == State.SELECTED;
                    default -> tag.state() != State.QUIET || command == RrhfCommand.RESET_TO_READY;
                })
                .toList();
    }

    private static boolean mayBeUnaddressed(RrhfCommand command, RequestContext request) {
        return command == RrhfCommand.PRESENT_PASSWORD
                ? IcodeFeatures.readPasswordId(request.copyRemaining()) == IcodeFeatures.Password.PRIVACY
                : !ADDRESSED_OR_SELECTED.contains(command);
    }
}
