package io.github.camelrfid.benchmarks.gateway;

import java.util.List;

/** The latency and the count for each reader of the reads that arrived since the previous report. */
public record LatencyReport(double medianMillis, double p99Millis, List<Long> readsByReader) {}
