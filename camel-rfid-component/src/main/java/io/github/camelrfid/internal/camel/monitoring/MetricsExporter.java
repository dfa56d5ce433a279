package io.github.camelrfid.internal.camel.monitoring;

import javax.management.JMException;

/** Publishes metrics to a monitoring system. */
interface MetricsExporter {
    /** Publishes a group of metrics. Closing the result unregisters them. */
    AutoCloseable export(MetricGroup group) throws JMException;
}
