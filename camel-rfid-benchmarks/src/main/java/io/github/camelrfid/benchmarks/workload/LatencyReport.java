package io.github.camelrfid.benchmarks.workload;

import java.util.List;

/** Describes the reads that arrived since the previous report: their latency, and how many came from each reader. */
public record LatencyReport(double medianMillis, double p99Millis, List<Long> readsByReader) {}
