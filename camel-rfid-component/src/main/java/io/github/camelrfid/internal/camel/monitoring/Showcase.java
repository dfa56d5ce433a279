package io.github.camelrfid.internal.camel.monitoring;

import javax.management.JMException;

/** A place where subjects are shown. */
interface Showcase {
    /** Gives what ends the showing. */
    AutoCloseable show(Subject subject) throws JMException;
}
