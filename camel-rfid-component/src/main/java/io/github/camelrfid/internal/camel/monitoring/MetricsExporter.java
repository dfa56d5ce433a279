package io.github.camelrfid.internal.camel.monitoring;

import javax.management.JMException;

/** A place where subjects are shown. */
interface MetricsExporter {
    /** Gives what ends the showing. */
    AutoCloseable export(MetricGroup group) throws JMException;
}
