package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Refusal;
import io.github.camelrfid.simulator.internal.iso15693.Icode;
import io.github.camelrfid.simulator.internal.iso15693.LabelChip;
import io.github.camelrfid.simulator.internal.iso15693.LabelChip.Model;
import io.github.camelrfid.simulator.internal.iso15693.LabelChip.State;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** One command at one label, from the parameters that follow its flags and UID. */
final class LabelCommand {

    private static final int RESPONSE_FLAGS = 0x00;
    private static final int PASSWORD_BYTES = 4;

    private final Call call;
    private final LabelChip label;
    private final Icode icode;
    private final boolean option;
    private final boolean plainCount;

    LabelCommand(Call call, LabelChip label, boolean option, boolean plainCount) {
        this.call = call;
        this.label = label;
        this.icode = label.icode();
        this.option = option;
        this.plainCount = plainCount;
    }

    static boolean writesBlocks(RrhfCommand command) {
        return command == RrhfCommand.WRITE_BLOCKS || command == RrhfCommand.WRITE_TWO_BLOCKS;
    }

    byte[] run(RrhfCommand command, byte[] uidOnWire) {
        Refusal.unless(command.part() != RrhfCommand.Part.ICODE || label.model() == Model.ICODE);
        Refusal.unless(command.part() != RrhfCommand.Part.TAG_IT || label.model() == Model.TAG_IT);
        if (!command.isChange()) {
            return ask(command, uidOnWire);
        }
        Refusal.unless(option || label.model() != Model.TAG_IT);
        if (command.part() == RrhfCommand.Part.ICODE) {
            changeIcode(command);
        } else {
            change(command);
        }
        return Bytes.of();
    }

    private byte[] ask(RrhfCommand command, byte[] uidOnWire) {
        return switch (command) {
            case READ_BLOCK -> {
                blockBytes();
                yield blocks(lastByte(), 1);
            }
            case READ_BLOCKS -> {
                blockBytes();
                yield blocks(call.u8(), lastCount());
            }
            case SECURITY_STATUS -> flagged(label.securityStatus(call.u8(), lastCount()));
            case PRESENT_PASSWORD -> {
                icode.present(Icode.which(call), call.last(PASSWORD_BYTES));
                yield Bytes.of();
            }
            default -> {
                call.end();
                yield askWithoutParameters(command, uidOnWire);
            }
        };
    }

    /** With the option flag, each block follows its security status, as ISO 15693 has it. */
    private byte[] blocks(int first, int count) {
        Refusal.unless(count > 0);
        return flagged(Bytes.join(IntStream.range(first, first + count)
                .mapToObj(
                        block -> Bytes.join(option ? label.securityStatus(block, 1) : Bytes.of(), label.read(block, 1)))
                .toList()));
    }

    private byte[] askWithoutParameters(RrhfCommand command, byte[] uidOnWire) {
        return switch (command) {
            case SYSTEM_INFORMATION -> flagged(label.systemInformation(uidOnWire));
            case READ_EAS -> Bytes.of(icode.easOn() ? 1 : 0);
            case NXP_SYSTEM_INFORMATION -> icode.systemInformation(label.afi(), label.dsfid());
            case RANDOM_NUMBER -> Bytes.u16(ThreadLocalRandom.current().nextInt());
            // Not NXP's: it is only as long as theirs, and as particular to one label.
            case READ_SIGNATURE -> Bytes.of(Bytes.hex(label.id()).repeat(4));
            case SELECT -> enter(State.SELECTED);
            case RESET_TO_READY -> enter(State.READY);
            default -> enter(State.QUIET);
        };
    }

    private void change(RrhfCommand command) {
        switch (command) {
            case WRITE_BLOCK -> {
                int size = blockBytes();
                label.write(call, call.u8(), call.last(size));
            }
            case WRITE_BLOCKS -> {
                int size = blockBytes();
                label.write(call, call.u8(), call.last(size * call.u8(1, 0xFF)));
            }
            case WRITE_TWO_BLOCKS ->
                label.write(call, even(call.u8()), call.last(2 * label.memory().blockBytes()));
            case LOCK_BLOCK -> label.lock(call, lastByte(), 1);
            case LOCK_TWO_BLOCKS -> label.lock(call, even(lastByte()), 2);
            case WRITE_AFI -> {
                icode.checkAfiChange();
                label.afi().write(call, lastByte());
            }
            case LOCK_AFI -> {
                icode.checkAfiChange();
                label.afi().lock(ended());
            }
            case WRITE_DSFID -> label.dsfid().write(call, lastByte());
            default -> label.dsfid().lock(ended());
        }
    }

    private void changeIcode(RrhfCommand command) {
        switch (command) {
            case SET_EAS -> icode.easToChange().write(ended(), 1);
            case RESET_EAS -> icode.easToChange().write(ended(), 0);
            case LOCK_EAS -> icode.easToChange().lock(ended());
            case WRITE_PASSWORD -> icode.writePassword(call, Icode.which(call), call.last(PASSWORD_BYTES));
            case LOCK_PASSWORD -> {
                Iso15693Tag.Password which = Icode.which(call);
                icode.lockPassword(ended(), which);
            }
            case REQUIRE_BOTH_PASSWORDS -> icode.requireBothPasswords(ended());
            case PROTECT_PAGES -> icode.protectPages(call, call.u8(), lastByte());
            case LOCK_PAGE_PROTECTION -> icode.lockProtection(call, lastByte());
            case DESTROY -> icode.destroy(call, call.last(PASSWORD_BYTES));
            case ENABLE_PRIVACY -> icode.enablePrivacy(call, call.last(PASSWORD_BYTES));
            case PROTECT_EAS_OR_AFI -> icode.protectEasOrAfi(ended(), option);
            default -> {
                call.last(2);
                icode.checkEasIdChange();
            }
        }
    }

    private byte[] enter(State state) {
        label.state(state);
        return Bytes.of();
    }

    /** Takes the block length, and refuses one that is not the label's. */
    private int blockBytes() {
        return call.u8(label.memory().blockBytes(), label.memory().blockBytes());
    }

    private int lastByte() {
        return call.lastU8(0, 0xFF);
    }

    private int lastCount() {
        return lastByte() + (plainCount ? 0 : 1);
    }

    private Call ended() {
        call.end();
        return call;
    }

    private static int even(int block) {
        Refusal.unless(block % 2 == 0);
        return block;
    }

    private static byte[] flagged(byte[] data) {
        return Bytes.join(Bytes.of(RESPONSE_FLAGS), data);
    }
}
