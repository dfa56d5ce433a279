package io.github.camelrfid.gs1;

import io.github.camelrfid.gs1.EpcFieldCodec.IntegerField;
import io.github.camelrfid.gs1.EpcFieldCodec.PaddedDigitsField;
import io.github.camelrfid.gs1.EpcFieldCodec.SevenBitTextField;
import io.github.camelrfid.gs1.EpcFieldCodec.SixBitTextField;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Defines how an EPC divides its bits between the company prefix and the reference (such as the item number) that
 * follows it. The EPC's partition value p selects the division: the prefix has 12 - p digits, and the reference gets
 * the remaining bits and digits.
 */
final class PartitionTable {
    private static final List<Integer> PREFIX_BITS = List.of(40, 37, 34, 30, 27, 24, 20);
    private static final int LONGEST_PREFIX = 12;

    static final PartitionTable ITEM = new PartitionTable("item reference", 44, 13, PaddedDigitsField::new, 0);
    static final PartitionTable SERIAL = new PartitionTable("serial reference", 58, 17, PaddedDigitsField::new, 24);
    static final PartitionTable PLACE = new PartitionTable("reference", 41, 12, PaddedDigitsField::new, 0);
    static final PartitionTable ASSET_TYPE = new PartitionTable("asset type", 44, 12, PaddedDigitsField::new, 0);
    static final PartitionTable ASSET_NUMBER = new PartitionTable("asset reference", 82, 25, IntegerField::ofDigits, 0);
    static final PartitionTable ASSET_TEXT = new PartitionTable("asset reference", 188, 30, SevenBitTextField::new, 0);
    static final PartitionTable PART_NUMBER = new PartitionTable("part reference", 51, 15, IntegerField::ofDigits, 0);
    static final PartitionTable PART_TEXT =
            new PartitionTable("part reference", 0, 30, (name, bits, length) -> new SixBitTextField(name, length), 0);

    private final List<List<EpcFieldCodec>> rows;
    private final int reservedBits;

    private interface CodecFactory {
        EpcFieldCodec of(String name, int bits, int length);
    }

    private PartitionTable(String name, int bits, int length, CodecFactory codecFactory, int reservedBits) {
        this.reservedBits = reservedBits;
        this.rows = IntStream.range(0, PREFIX_BITS.size())
                .mapToObj(p -> List.of(
                        new PaddedDigitsField("company prefix", PREFIX_BITS.get(p), LONGEST_PREFIX - p),
                        codecFactory.of(name, bits - PREFIX_BITS.get(p), length - (LONGEST_PREFIX - p))))
                .toList();
    }

    static int partitionOf(int prefixLength) {
        if (prefixLength < 6 || prefixLength > LONGEST_PREFIX) {
            throw new InvalidEpcException("company prefix has " + prefixLength + " digits, but must have 6 to 12");
        }
        return LONGEST_PREFIX - prefixLength;
    }

    /** Reads the partition value, and then adds the company prefix and the reference to {@code values}. */
    void read(BitReader in, List<String> values) {
        int partition = in.readInt(3);
        if (partition >= rows.size()) {
            throw new InvalidEpcException("partition " + partition + " is reserved");
        }
        List<EpcFieldCodec> row = rows.get(partition);
        values.add(row.get(0).read(in));
        values.add(row.get(1).read(in));
        if (in.read(reservedBits) != 0) {
            throw new InvalidEpcException("the last " + reservedBits + " bits are reserved and must be zero");
        }
    }

    void write(BitWriter out, String prefix, String reference) {
        int partition = partitionOf(prefix.length());
        out.write(3, partition);
        rows.get(partition).get(0).write(out, prefix);
        rows.get(partition).get(1).write(out, reference);
        out.write(reservedBits, 0);
    }
}
