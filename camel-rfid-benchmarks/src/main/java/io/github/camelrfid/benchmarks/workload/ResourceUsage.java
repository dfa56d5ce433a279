package io.github.camelrfid.benchmarks.workload;

/**
 * A snapshot of the resource usage of the child JVM under test. Reads, allocated bytes and CPU time are totals since
 * its start; threads, heap and open files are current values. Open files include sockets, and are 0 on Windows.
 */
public record ResourceUsage(
        long reads, long nanoTime, long allocatedBytes, long cpuNanos, int threads, long heapBytes, long openFiles) {
    public double heapMegabytes() {
        return heapBytes / 1048576.0;
    }

    public double readsPerSecondSince(ResourceUsage before) {
        return (reads - before.reads) * 1e9 / (nanoTime - before.nanoTime);
    }

    public double bytesPerReadSince(ResourceUsage before) {
        return (double) (allocatedBytes - before.allocatedBytes) / (reads - before.reads);
    }

    public double cpuNanosPerReadSince(ResourceUsage before) {
        return (double) (cpuNanos - before.cpuNanos) / (reads - before.reads);
    }

    public double percentOfCoreSince(ResourceUsage before) {
        return 100.0 * (cpuNanos - before.cpuNanos) / (nanoTime - before.nanoTime);
    }
}
