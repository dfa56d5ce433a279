package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.iso15693.IcodeFeatures;
import io.github.camelrfid.simulator.internal.iso15693.Iso15693Chip;
import io.github.camelrfid.simulator.internal.iso15693.Iso15693Chip.Model;
import io.github.camelrfid.simulator.internal.iso15693.Iso15693Chip.State;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Executes one ISO 15693 command on one tag. The flags and the UID have already been read from the request. */
record Iso15693Operation(RequestContext request, Iso15693Chip tag, boolean optionFlag, boolean plainCount) {

    private static final int RESPONSE_FLAGS = 0x00;
    private static final int PASSWORD_BYTES = 4;

    static boolean writesBlocks(RrhfCommand command) {
        return command == RrhfCommand.WRITE_BLOCKS || command == RrhfCommand.WRITE_TWO_BLOCKS;
    }

    byte[] run(RrhfCommand command, byte[] uidOnWire) {
        CommandFailedException.throwUnless(command.group() != RrhfCommand.Group.ICODE || tag.model() == Model.ICODE);
        CommandFailedException.throwUnless(command.group() != RrhfCommand.Group.TAG_IT || tag.model() == Model.TAG_IT);
        if (!command.isChange()) {
            return query(command, uidOnWire);
        }
        CommandFailedException.throwUnless(optionFlag || tag.model() != Model.TAG_IT);
        if (command.group() == RrhfCommand.Group.ICODE) {
            changeIcode(command);
        } else {
            change(command);
        }
        return Bytes.of();
    }

    private byte[] query(RrhfCommand command, byte[] uidOnWire) {
        return switch (command) {
            case READ_BLOCK -> {
                readBlockSize();
                yield readBlocks(readLastByte(), 1);
            }
            case READ_BLOCKS -> {
                readBlockSize();
                yield readBlocks(request.readU8(), readLastCount());
            }
            case SECURITY_STATUS -> withResponseFlags(tag.securityStatus(request.readU8(), readLastCount()));
            case PRESENT_PASSWORD -> {
                tag.icode()
                        .presentPassword(IcodeFeatures.readPasswordId(request), request.readLastBytes(PASSWORD_BYTES));
                yield Bytes.of();
            }
            default -> {
                request.requireEnd();
                yield queryWithoutParameters(command, uidOnWire);
            }
        };
    }

    /** Reads blocks. With the option flag, each block is preceded by its security status, as ISO 15693 specifies. */
    private byte[] readBlocks(int first, int count) {
        CommandFailedException.throwUnless(count > 0);
        return withResponseFlags(Bytes.join(IntStream.range(first, first + count)
                .mapToObj(
                        block -> Bytes.join(optionFlag ? tag.securityStatus(block, 1) : Bytes.of(), tag.read(block, 1)))
                .toList()));
    }

    private byte[] queryWithoutParameters(RrhfCommand command, byte[] uidOnWire) {
        return switch (command) {
            case SYSTEM_INFORMATION -> withResponseFlags(tag.systemInformation(uidOnWire));
            case READ_EAS -> Bytes.of(tag.icode().isEasOn() ? 1 : 0);
            case NXP_SYSTEM_INFORMATION -> tag.icode().systemInformation(tag.afi(), tag.dsfid());
            case RANDOM_NUMBER -> Bytes.u16(ThreadLocalRandom.current().nextInt());
            // This is not a valid NXP signature. It only has the right length and is unique to the tag.
            case READ_SIGNATURE -> Bytes.of(Bytes.hex(tag.id()).repeat(4));
            case SELECT -> enter(State.SELECTED);
            case RESET_TO_READY -> enter(State.READY);
            default -> enter(State.QUIET);
        };
    }

    private void change(RrhfCommand command) {
        switch (command) {
            case WRITE_BLOCK -> {
                int size = readBlockSize();
                tag.write(request, request.readU8(), request.readLastBytes(size));
            }
            case WRITE_BLOCKS -> {
                int size = readBlockSize();
                tag.write(request, request.readU8(), request.readLastBytes(size * request.readU8(1, 0xFF)));
            }
            case WRITE_TWO_BLOCKS ->
                tag.write(
                        request,
                        requireEven(request.readU8()),
                        request.readLastBytes(2 * tag.memory().blockBytes()));
            case LOCK_BLOCK -> tag.lock(request, readLastByte(), 1);
            case LOCK_TWO_BLOCKS -> tag.lock(request, requireEven(readLastByte()), 2);
            case WRITE_AFI -> {
                tag.icode().checkAfiChange();
                tag.afi().write(request, readLastByte());
            }
            case LOCK_AFI -> {
                tag.icode().checkAfiChange();
                tag.afi().lock(completeRequest());
            }
            case WRITE_DSFID -> tag.dsfid().write(request, readLastByte());
            default -> tag.dsfid().lock(completeRequest());
        }
    }

    private void changeIcode(RrhfCommand command) {
        switch (command) {
            case SET_EAS -> tag.icode().easForWriting().write(completeRequest(), 1);
            case RESET_EAS -> tag.icode().easForWriting().write(completeRequest(), 0);
            case LOCK_EAS -> tag.icode().easForWriting().lock(completeRequest());
            case WRITE_PASSWORD ->
                tag.icode()
                        .writePassword(
                                request, IcodeFeatures.readPasswordId(request), request.readLastBytes(PASSWORD_BYTES));
            case LOCK_PASSWORD -> {
                IcodeFeatures.Password passwordId = IcodeFeatures.readPasswordId(request);
                tag.icode().lockPassword(completeRequest(), passwordId);
            }
            case REQUIRE_BOTH_PASSWORDS -> tag.icode().requireBothPasswords(completeRequest());
            case PROTECT_PAGES -> tag.icode().protectPages(request, request.readU8(), readLastByte());
            case LOCK_PAGE_PROTECTION -> tag.icode().lockProtection(request, readLastByte());
            case DESTROY -> tag.icode().destroy(request, request.readLastBytes(PASSWORD_BYTES));
            case ENABLE_PRIVACY -> tag.icode().enablePrivacy(request, request.readLastBytes(PASSWORD_BYTES));
            case PROTECT_EAS_OR_AFI -> tag.icode().protectEasOrAfi(completeRequest(), optionFlag);
            default -> {
                request.readLastBytes(2);
                tag.icode().checkEasIdChange();
            }
        }
    }

    private byte[] enter(State state) {
        tag.state(state);
        return Bytes.of();
    }

    /** Parses the block size in the request. The command fails if that is not the tag's block size. */
    private int readBlockSize() {
        return request.readU8(tag.memory().blockBytes(), tag.memory().blockBytes());
    }

    private int readLastByte() {
        return request.readLastU8(0, 0xFF);
    }

    private int readLastCount() {
        return readLastByte() + (plainCount ? 0 : 1);
    }

    private RequestContext completeRequest() {
        request.requireEnd();
        return request;
    }

    private static int requireEven(int block) {
        CommandFailedException.throwUnless(block % 2 == 0);
        return block;
    }

    private static byte[] withResponseFlags(byte[] data) {
        return Bytes.join(Bytes.of(RESPONSE_FLAGS), data);
    }
}
