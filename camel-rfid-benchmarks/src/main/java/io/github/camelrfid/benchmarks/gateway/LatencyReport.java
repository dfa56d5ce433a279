package io.github.camelrfid.benchmarks.gateway;

import java.util.List;

/** The stamped reads that came since the last question: their latency, and how many each reader sent. */
public record LatencyReport(double medianMillis, double p99Millis, List<Long> readsByReader) {}
