package io.github.camelrfid.cli.command.decode;

import static java.util.Map.entry;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/**
 * Names the maker and the model of a Gen2 tag's chip from the first 32 bits of its TID. The numbers are from GS1's list
 * of mask designer identifiers of October 2023.
 */
final class ChipNames {
    private static final int GS1_TID_CLASS = 0xE2;

    /** The chip makers, in the order of the maker numbers that a TID contains. The first entry is maker number 1. */
    private static final List<String> MAKERS = List.of(
            "Impinj",
            "Texas Instruments",
            "Alien Technology",
            "Intelleflex",
            "Atmel",
            "NXP Semiconductors",
            "STMicroelectronics",
            "EP Microelectronics",
            "Motorola",
            "Sentech",
            "EM Microelectronic",
            "Renesas",
            "Mstar",
            "Tyco",
            "Quanray",
            "Fujitsu",
            "LSIS",
            "CAEN RFID",
            "Productivity Engineering",
            "Federal Electric",
            "ON Semiconductor",
            "Ramtron",
            "Tego",
            "Ceitec",
            "CPA Wernher von Braun",
            "TransCore",
            "Nationz",
            "Invengo",
            "Kiloway",
            "Longjing",
            "Chipus",
            "ORIDAO",
            "Maintag",
            "Yangzhou Daoyuan");

    /**
     * The names of the chip models. In each key, the lowest 12 bits are the model number, and the higher bits are the
     * maker number.
     */
    private static final Map<Integer, String> MODELS = Map.ofEntries(
            entry(0x1_100, "Monza 4D"),
            entry(0x1_105, "Monza 4QT"),
            entry(0x1_10C, "Monza 4E"),
            entry(0x1_114, "Monza 4i"),
            entry(0x1_130, "Monza 5"),
            entry(0x1_140, "Monza X-2K"),
            entry(0x1_150, "Monza X-8K"),
            entry(0x1_160, "Monza R6"),
            entry(0x1_170, "Monza R6-P"),
            entry(0x1_171, "Monza R6-A or R6-B"),
            entry(0x1_190, "M750"),
            entry(0x1_191, "M730"),
            entry(0x3_411, "Higgs 2"),
            entry(0x3_412, "Higgs 3"),
            entry(0x3_414, "Higgs 4"),
            entry(0x3_811, "Higgs EC"),
            entry(0x6_003, "UCODE G2XM"),
            entry(0x6_004, "UCODE G2XL"),
            entry(0x6_806, "UCODE G2iL"),
            entry(0x6_807, "UCODE G2iL+"),
            entry(0x6_80A, "UCODE G2iM"),
            entry(0x6_80B, "UCODE G2iM+"),
            entry(0x6_810, "UCODE 7"),
            entry(0x6_811, "UCODE 7m"),
            entry(0x6_812, "UCODE 7xm"),
            entry(0x6_894, "UCODE 8"),
            entry(0x6_994, "UCODE 8m"),
            entry(0x6_995, "UCODE 9"),
            entry(0x6_C12, "UCODE DNA Track"),
            entry(0x6_D12, "UCODE 7xm"),
            entry(0x6_D92, "UCODE 7xm+"),
            entry(0x6_F92, "UCODE DNA"));

    private ChipNames() {}

    /** Adds {@code chipMaker} and {@code chipModel} to the fields, as far as they are known. */
    static void describe(byte[] tid, Map<String, Object> fields) {
        if (tid.length < Integer.BYTES || Byte.toUnsignedInt(tid[0]) != GS1_TID_CLASS) {
            return;
        }
        // A TID starts with a class byte and three flag bits. The remaining 21 bits are the maker and model numbers.
        int makerAndModel = ByteBuffer.wrap(tid).getInt() & 0x1F_FFFF;
        int maker = makerAndModel >> 12;
        if (maker >= 1 && maker <= MAKERS.size()) {
            fields.put("chipMaker", MAKERS.get(maker - 1));
        }
        if (MODELS.containsKey(makerAndModel)) {
            fields.put("chipModel", MODELS.get(makerAndModel));
        }
    }
}
