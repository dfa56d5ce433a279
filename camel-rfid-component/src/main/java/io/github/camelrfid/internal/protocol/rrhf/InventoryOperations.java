package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.AddressingMode;
import io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693Access;
import io.github.camelrfid.internal.reader.CommonOperations;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageLayout;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** The operations that run one kind of inventory, and those that start and stop auto inventory. */
final class InventoryOperations {

    private static final int AFI_FOLLOWS = 0x10;
    private static final int ONE_SLOT = 0x20;

    private static final FieldSpec<byte[]> AFI = FieldSpec.of(
                    "afi", BytesType.of(1), "An application family identifier (AFI). Only tags with this AFI answer.")
            .optional();
    private static final FieldSpec<Boolean> IN_ONE_SLOT = FieldSpec.of(
                    "oneSlot",
                    BooleanType.PLAIN,
                    "Whether to use one time slot instead of 16. With one"
                            + " slot, the replies of several tags collide.")
            .withDefault(false);

    private InventoryOperations() {}

    static List<Operation<RrhfDriver>> operations() {
        return List.of(
                iso15693Inventory(
                                RrhfCodec.FULL_INVENTORY,
                                "inventoryLabels",
                                "Lists all ISO 15693 tags in the field.",
                                values -> values.get(IN_ONE_SLOT))
                        .takes(AFI, IN_ONE_SLOT),
                iso15693Inventory(
                                RrhfCodec.SIXTEEN_SLOT_INVENTORY,
                                "inventorySixteenSlots",
                                "Lists ISO 15693 tags using 16 time slots. Tags that"
                                        + " answer in the same slot collide and are not listed.",
                                values -> false)
                        .takes(AFI)
                        .example("{}")
                        .example("{'afi':'07'}"),
                iso15693Inventory(
                                RrhfCodec.ONE_SLOT_INVENTORY,
                                "inventoryOneSlot",
                                "Finds an ISO 15693 tag using one time slot. The tag must be alone in the field.",
                                values -> true)
                        .takes(AFI),
                new CompositeOperation<RrhfDriver>(
                                "inventoryCards", Harm.NONE, "Finds one ISO 14443A card, and selects it.")
                        .sends(RrhfCodec.CARD_INVENTORY)
                        .returns("tags")
                        .preparedBy((arguments, context) -> (driver, channel) -> CommonOperations.listing(
                                new InventoryResult(
                                        driver.inventoryCard(channel).stream().toList(), true),
                                context)),
                startAutoInventory(RrhfCodec.AUTO_INVENTORY_ISO15693, "startLabelAutoInventory", "ISO 15693 tags"),
                startAutoInventory(RrhfCodec.AUTO_INVENTORY_ISO14443, "startCardAutoInventory", "ISO 14443A cards"),
                DeviceOperations.command(
                        0xF009,
                        "stopAutoInventory",
                        Harm.CHANGES,
                        "Stops auto inventory for all tags. The vendor recommends"
                                + " the setting autoInventory of setConfig instead."));
    }

    private static CompositeOperation<RrhfDriver> iso15693Inventory(
            int code, String name, String description, Predicate<FieldValues> oneSlot) {
        MessageLayout layout = MessageLayout.of(
                MessageSegment.computed(values -> new byte[] {
                    (byte) (Iso15693Access.HIGH_DATA_RATE
                            | AddressingMode.INVENTORY_FLAG
                            | (values.has(AFI) ? AFI_FOLLOWS : 0)
                            | (oneSlot.test(values) ? ONE_SLOT : 0))
                }),
                AFI);
        return new CompositeOperation<RrhfDriver>(name, Harm.NONE, description)
                .sends(code, RrhfCodec.MORE_UIDS)
                .returns("tags", "incomplete")
                .preparedBy((arguments, context) -> (driver, channel) -> {
                    byte[] data = layout.encode(arguments);
                    int fallback =
                            oneSlot.test(arguments) ? RrhfCodec.ONE_SLOT_INVENTORY : RrhfCodec.SIXTEEN_SLOT_INVENTORY;
                    Frame first = code == RrhfCodec.FULL_INVENTORY
                            ? driver.inventoryFallback.send(channel, fallback, data)
                            : channel.send(Request.of(code, data).inventory(Duration.ZERO));
                    return CommonOperations.listing(driver.inventoryIso15693(channel, first), context);
                });
    }

    /**
     * Defines an operation that starts auto inventory. The reader's reply to the start command holds the result of the
     * first inventory, so an error status in that reply only means that no tag is present.
     */
    private static Operation<RrhfDriver> startAutoInventory(int code, String name, String tags) {
        return new CompositeOperation<RrhfDriver>(
                        name,
                        Harm.CHANGES,
                        "Starts auto inventory, in which the reader pushes reads of " + tags
                                + ". The vendor recommends the setting autoInventory of setConfig instead.")
                .sends(code)
                .returns("tags")
                .preparedBy((arguments, context) -> (driver, channel) -> {
                    Frame reply = channel.send(Request.of(code).changing().withReadsInReply());
                    List<TagRead> reads =
                            driver.decodeReads(reply).orElseThrow(() -> channel.malformedReplyFailure(reply));
                    return CommonOperations.listing(new InventoryResult(reads, true), context);
                });
    }
}
