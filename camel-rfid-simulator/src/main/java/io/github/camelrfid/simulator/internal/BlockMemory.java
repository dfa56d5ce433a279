package io.github.camelrfid.simulator.internal;

import java.util.Objects;

/** The memory of an HF tag, in blocks of equal size. Access rules are checked by the chip that owns the memory. */
public final class BlockMemory {

    private final byte[] bytes;
    private final int blockBytes;

    public BlockMemory(int blocks, int blockBytes) {
        this.bytes = new byte[blocks * blockBytes];
        this.blockBytes = blockBytes;
    }

    public int blockCount() {
        return bytes.length / blockBytes;
    }

    public int blockBytes() {
        return blockBytes;
    }

    public synchronized byte[] peek(int block, int count) {
        Objects.checkFromIndexSize(block, count, blockCount());
        return Bytes.slice(bytes, block * blockBytes, count * blockBytes);
    }

    public synchronized void poke(int block, byte[] data) {
        if (data.length % blockBytes != 0) {
            throw new IllegalArgumentException(
                    "data must be whole blocks of " + blockBytes + " bytes, not " + data.length + " bytes");
        }
        Objects.checkFromIndexSize(block, data.length / blockBytes, blockCount());
        Bytes.put(bytes, block * blockBytes, data);
    }
}
