package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.RrhfReader.Variant;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Refusal;
import io.github.camelrfid.simulator.internal.iso15693.Icode;
import io.github.camelrfid.simulator.internal.iso15693.LabelChip;
import io.github.camelrfid.simulator.internal.iso15693.LabelChip.State;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Finds ISO 15693 labels, and decides which of them a command reaches. */
final class LabelRadio {

    private static final int INVENTORY = 0x04;
    private static final int SELECTED = 0x10;
    private static final int ADDRESSED = 0x20;
    private static final int OPTION = 0x40;

    // With the inventory flag, the same two bits mean something else.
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
    private final Deque<byte[]> untold = new ArrayDeque<>();

    LabelRadio(RrhfFirmware firmware) {
        this.firmware = firmware;
    }

    /** Gives the number of UIDs not yet told, and as many of them as fit. */
    byte[] inventory(RrhfCommand command, Call call) {
        if (command != RrhfCommand.ADDITIONAL_FRAME) {
            forgetInventory();
            int flags = call.u8();
            Refusal.unless((flags & INVENTORY) != 0);
            int afi = (flags & AFI_FOLLOWS) == 0 ? 0 : call.u8();
            call.end();
            boolean oneSlot = (flags & ONE_SLOT) != 0 || command == RrhfCommand.SINGLE_SLOT_INVENTORY;
            int most = oneSlot ? 1 : command == RrhfCommand.FULL_INVENTORY ? 0xFF : 16;
            found(afi).limit(most).map(this::uidOnWire).forEach(untold::add);
        }
        call.end();
        if (untold.isEmpty()) {
            return firmware.emptyInventory();
        }
        List<byte[]> reply = new ArrayList<>(List.of(Bytes.of(untold.size())));
        for (int left = (RrhfFraming.room(call) - 1) / UID_BYTES; left > 0 && !untold.isEmpty(); left--) {
            reply.add(untold.remove());
        }
        return Bytes.join(reply);
    }

    void forgetInventory() {
        untold.clear();
    }

    Stream<LabelChip> found(int afi) {
        return firmware.powered(LabelChip.class).filter(label -> label.answersInventory(afi));
    }

    byte[] uidOnWire(LabelChip label) {
        return firmware.is(Variant.UID_E0_FIRST) ? label.id() : Bytes.reversed(label.id());
    }

    /** Every label that the command reaches carries it out. Their answers get through only if they are the same. */
    byte[] access(RrhfCommand command, Call call) {
        int flags = call.u8();
        Set<String> answers = new HashSet<>();
        for (LabelChip label : reached(command, flags, call)) {
            try {
                // Only a write can be half done.
                Refusal.unless(!call.tagLeaves() || LabelCommand.writesBlocks(command));
                answers.add(Bytes.hex(new LabelCommand(
                                call.remainder(), label, (flags & OPTION) != 0, firmware.is(Variant.PLAIN_BLOCK_COUNT))
                        .run(command, uidOnWire(label))));
            } catch (Refusal thisLabelSaysNo) {
                // Another may still answer.
            }
            if (call.tagLeaves()) {
                firmware.leave(label);
            }
        }
        Refusal.unless(answers.size() == 1 && !call.tagLeaves());
        return Bytes.of(answers.iterator().next());
    }

    private List<LabelChip> reached(RrhfCommand command, int flags, Call call) {
        int mode = flags & (INVENTORY | SELECTED | ADDRESSED);
        Refusal.unless(mode == ADDRESSED
                || (!ADDRESSED_ONLY.contains(command)
                        && (mode == SELECTED || (mode == 0 && mayBeUnaddressed(command, call)))));
        byte[] uid = call.take(mode == ADDRESSED ? UID_BYTES : 0);
        if (command == RrhfCommand.SELECT) {
            firmware.powered(LabelChip.class)
                    .filter(label -> label.state() == State.SELECTED)
                    .forEach(label -> label.state(State.READY));
        }
        boolean heardInPrivacy = command == RrhfCommand.RANDOM_NUMBER || command == RrhfCommand.PRESENT_PASSWORD;
        return firmware.powered(LabelChip.class)
                .filter(label ->
                        !label.icode().destroyed() && (!label.icode().isPrivate() || (heardInPrivacy && mode == 0)))
                .filter(label -> switch (mode) {
                    case ADDRESSED -> Arrays.equals(uid, uidOnWire(label));
                    case SELECTED -> label.state() == State.SELECTED;
                    default -> label.state() != State.QUIET || command == RrhfCommand.RESET_TO_READY;
                })
                .toList();
    }

    private static boolean mayBeUnaddressed(RrhfCommand command, Call call) {
        return command == RrhfCommand.PRESENT_PASSWORD
                ? Icode.which(call.remainder()) == Iso15693Tag.Password.PRIVACY
                : !ADDRESSED_OR_SELECTED.contains(command);
    }
}
