package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.HidReportEncoding;
import io.github.camelrfid.simulator.internal.LinkEncoding;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.RequestFraming;
import io.github.camelrfid.simulator.internal.TagChip;
import io.github.camelrfid.simulator.internal.iso14443.Iso14443Chip;
import io.github.camelrfid.simulator.internal.iso15693.Iso15693Chip;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The firmware of an {@code rrhf} reader. It passes each command to its handler, and controls the radio and the auto
 * inventory.
 */
public final class RrhfFirmware extends Firmware {

    /**
     * The firmware's deviations from the default behaviour. The public enum {@code RrhfReader.Variant} has the same
     * constants and describes them.
     */
    public enum Variant {
        UID_E0_FIRST,
        MISSES_EVERY_SECOND_CARD_INVENTORY,
        PLAIN_BLOCK_COUNT,
        EMPTY_AS_COUNT_ZERO,
        PUSHES_UID_LENGTH,
        AUTHENTICATES_ONE_ACCESS,
        AUTO_INVENTORY_SELECTS
    }

    private static final Duration AUTO_INVENTORY_INTERVAL = Duration.ofMillis(100);

    private final Set<Variant> variants = EnumSet.noneOf(Variant.class);
    private final RrhfSettings settings = new RrhfSettings();
    private final RrhfOutputs outputs = new RrhfOutputs();
    private final Iso15693Handler iso15693 = new Iso15693Handler(this);
    private final Iso14443Handler iso14443 = new Iso14443Handler(this);
    private boolean radioOff;
    private boolean lowPower;

    @Override
    protected void execute(RequestContext request) {
        RrhfCommand command = RrhfCommand.of(request.code()).orElseThrow(CommandFailedException::generalFailure);
        byte[] data = switch (command.group()) {
            case INVENTORY -> iso15693.inventory(command, request);
            case ISO15693, ICODE, TAG_IT -> iso15693.access(command, request);
            case CARD -> iso14443.findOrSelect(command, request);
            case CARD_MEMORY -> iso14443.access(command, request);
            case SYSTEM -> executeSystemCommand(command, request);
            case OUTPUTS -> outputs.execute(command, request);
            case SETTINGS -> settings.execute(command, request);
        };
        CommandFailedException.throwUnless(data.length <= RrhfFraming.maxReplyDataBytes(request));
        request.addReply(RrhfFraming.success(request.code(), data));
    }

    private byte[] executeSystemCommand(RrhfCommand command, RequestContext request) {
        request.requireEnd();
        switch (command) {
            case READER_INFORMATION -> {
                return Bytes.join(Bytes.ascii("RRHFOEM04-"), Bytes.of(1, 0, 0, 0, 0, 1));
            }
            case AUTO_ISO15693, AUTO_ISO14443 -> {
                boolean forIso15693 = command == RrhfCommand.AUTO_ISO15693;
                request.commit(() -> settings.startAutoInventory(forIso15693));
                return (forIso15693 ? iso15693.findTags(0) : autoInventoryCards())
                        .findFirst()
                        .map(this::encodeAutoRead)
                        .orElseGet(this::emptyInventory);
            }
            case AUTO_OFF -> request.commit(settings::stopAutoInventory);
            case RESTART -> request.commit(request::restartAfterReply);
            case LOW_POWER, NORMAL_POWER -> request.commit(() -> lowPower = command == RrhfCommand.LOW_POWER);
            default -> request.commit(() -> radioOff = command == RrhfCommand.RADIO_OFF);
        }
        if (!isRadioOn()) {
            field().forEach(TagChip::losePower);
        }
        return Bytes.of();
    }

    byte[] emptyInventory() {
        CommandFailedException.throwUnless(hasVariant(Variant.EMPTY_AS_COUNT_ZERO));
        return Bytes.of(0);
    }

    <C extends TagChip> Stream<C> poweredTags(Class<C> kind) {
        return isRadioOn() ? field(kind) : Stream.empty();
    }

    boolean hasVariant(Variant variant) {
        return variants.contains(variant);
    }

    private Stream<Iso14443Chip> autoInventoryCards() {
        return iso14443.awakeCards().filter(settings::passesFilter);
    }

    private byte[] encodeAutoRead(TagChip chip) {
        if (chip instanceof Iso15693Chip tag) {
            return Bytes.join(Bytes.of(1), iso15693.uidOnWire(tag));
        }
        return Bytes.join(Bytes.of(hasVariant(Variant.PUSHES_UID_LENGTH) ? chip.id().length : 1), chip.id());
    }

    @Override
    public List<byte[]> encodePushedReads(List<TagChip> chips) {
        return chips.stream()
                .map(chip -> RrhfFraming.success(
                        (chip instanceof Iso15693Chip ? RrhfCommand.AUTO_ISO15693 : RrhfCommand.AUTO_ISO14443).code(),
                        encodeAutoRead(chip)))
                .toList();
    }

    @Override
    protected Optional<Duration> pushInterval() {
        return settings.pushesIso15693() || settings.pushesIso14443()
                ? Optional.of(AUTO_INVENTORY_INTERVAL)
                : Optional.empty();
    }

    @Override
    protected List<byte[]> pushRound() {
        return encodePushedReads(Stream.<TagChip>concat(
                        settings.pushesIso15693() ? iso15693.findTags(0) : Stream.empty(),
                        settings.pushesIso14443() ? autoInventoryCards() : Stream.empty())
                .toList());
    }

    @Override
    protected byte[] failureReply(RequestContext request, int status) {
        return RrhfFraming.failure(request.code());
    }

    @Override
    protected void boot() {
        radioOff = false;
        lowPower = false;
        outputs.switchAllOff();
        iso15693.clearInventory();
    }

    @Override
    protected boolean isForThisReader(RequestContext request) {
        return true;
    }

    @Override
    protected boolean isChange(RequestContext request) {
        return RrhfCommand.of(request.code()).filter(RrhfCommand::isChange).isPresent();
    }

    @Override
    protected boolean accessesOneTag(RequestContext request) {
        return RrhfCommand.of(request.code())
                .filter(RrhfCommand::accessesOneTag)
                .isPresent();
    }

    @Override
    protected RequestFraming framing() {
        return new RrhfFraming();
    }

    @Override
    public String protocol() {
        return "rrhf";
    }

    @Override
    public boolean canRead(TagChip chip) {
        return chip instanceof Iso15693Chip || chip instanceof Iso14443Chip;
    }

    @Override
    public LinkEncoding usbEncoding() {
        return HidReportEncoding.oneFramePerReport();
    }

    @Override
    public void setContinuousReading(boolean on) {
        settings.stopAutoInventory();
        if (on) {
            settings.startAutoInventory(true);
            settings.startAutoInventory(false);
        }
    }

    public void setVariants(List<Variant> enabled) {
        variants.clear();
        variants.addAll(enabled);
    }

    public boolean isRadioOn() {
        return !radioOff && !lowPower;
    }

    public RrhfSettings settings() {
        return settings;
    }

    public RrhfOutputs outputs() {
        return outputs;
    }
}
